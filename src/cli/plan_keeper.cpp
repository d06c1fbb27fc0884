#include "cli/plan_keeper.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "blockshop/io.hpp"
#include "cli/terminal.hpp"
#include "model/shop/limits.hpp"
#include "support/stopwatch.hpp"

namespace blockshop::cli {
namespace {

constexpr double kLeastSecondsApart = 0.1;
constexpr double kRetrySeconds = 2;
constexpr double kRestPerSecondWriting = 20;

}  // namespace

PlanKeeper::PlanKeeper(std::filesystem::path file, Writes writes, const Instance& instance,
                       const Options& options)
    : file_(std::move(file)), writes_(writes), instance_(instance) {
  best_.has_plan = false;
  best_.swaps = options.swaps;
  best_.objective = options.objective;
  best_.makespan = best_.weighted_sum = kNoBound;
  // The file may be the very plan that the run starts from, so nothing worse may replace it.
  if (options.start_from && !options.now) {
    best_.makespan = options.start_from->makespan();
    best_.weighted_sum = value_of(instance, *options.start_from, options.objective);
  }
}

void PlanKeeper::update(const Progress& progress, double now) {
  if (progress.new_plan != nullptr) {
    const Time value = value_of(instance_, *progress.new_plan, best_.objective);
    if (std::pair(value, progress.makespan) <= std::pair(best_.value(), best_.makespan)) {
      best_.plan = *progress.new_plan;
      best_.makespan = progress.makespan;
      best_.weighted_sum = value;
      best_.has_plan = unsaved_ = true;
    }
  }
  unsaved_ |= best_.has_plan && progress.lower_bound != best_.lower_bound;
  best_.lower_bound = progress.lower_bound;
  best_.nodes = progress.nodes;
  best_.seconds = now;
  // This result is only ever the final one if the run is cut short.
  best_.stopped_by = best_.optimal() ? StoppedBy::proof : StoppedBy::interrupt;
  catch_up(now);
}

void PlanKeeper::catch_up(double now) {
  if (file_.empty() || !unsaved_ || (writes_ == Writes::once_hurried && !is_hurried_)) return;
  if (now < next_write_ && (failing_ || !is_hurried_)) return;
  const Stopwatch writing;
  try {
    write_plan(file_, instance_, best_);
    unsaved_ = failing_ = false;
  } catch (const std::runtime_error& error) {
    if (!failing_) report(fmt::format("warning: {}; the run goes on and will try again", error.what()));
    failing_ = true;
  }
  next_write_ = now + std::max(failing_ ? kRetrySeconds : kLeastSecondsApart,
                               kRestPerSecondWriting * writing.seconds());
}

}  // namespace blockshop::cli

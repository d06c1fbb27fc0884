#include "cli/display/progress_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/display/figures.hpp"
#include "model/shop/limits.hpp"
#include "model/shop/ticks.hpp"

namespace blockshop::cli {
namespace {

constexpr double kLeastSecondsBetweenRows = 0.25;
constexpr double kMostSecondsBetweenRows = 5;
constexpr int kRowsPerHeading = 20;
constexpr std::string_view kBound = "bound";

}  // namespace

void ProgressTable::update(const Progress& progress, double now) {
  Row row{.seconds = now,
          .value = progress.value,
          .lower_bound = progress.lower_bound,
          .nodes = progress.nodes,
          .proof_seconds_left = progress.proof_seconds_left,
          .improved = std::string(progress.improved)};
  // If a new plan and a new bound share a row, the row names the plan's source.
  if (waiting_ && (row.improved.empty() || row.improved == kBound)) row.improved = waiting_->improved;
  if (!first_) first_ = row;
  if (rows_ == 0 || !row.improved.empty() || now - shown_.seconds >= kMostSecondsBetweenRows) waiting_ = row;
  catch_up(now);
}

void ProgressTable::catch_up(double now) {
  if (!waiting_ || (rows_ > 0 && now - shown_.seconds < kLeastSecondsBetweenRows)) return;
  show(*waiting_);
  shown_.seconds = now;
  waiting_.reset();
}

void ProgressTable::finish(const Result& result) {
  Row row{.seconds = result.seconds,
          .value = result.has_plan ? std::optional(result.value()) : std::nullopt,
          .lower_bound = result.lower_bound,
          .nodes = result.nodes};
  if (waiting_) row.improved = waiting_->improved;
  if (result.status() == Status::infeasible) row.lower_bound = kNoBound;
  if (result.optimal() || result.status() == Status::infeasible) row.improved = "proof";
  show(row);
  sink_("");
}

// The speed is counted from the first report, since a resumed run does not begin at zero nodes.
std::string ProgressTable::speed(const Row& row) const {
  if (!first_ || row.nodes <= first_->nodes || row.seconds <= first_->seconds) return "-";
  return format_count(static_cast<double>(row.nodes - first_->nodes) / (row.seconds - first_->seconds));
}

void ProgressTable::show(const Row& row) {
  const std::string value = row.value ? format_time(*row.value, decimals_) : "-";
  const std::string bound = row.lower_bound < kNoBound ? format_time(row.lower_bound, decimals_) : "-";
  time_width_ = std::max({time_width_, 11, static_cast<int>(std::max(value.size(), bound.size()))});
  const auto line = [&](const auto&... cells) {
    std::string text =
        fmt::format("{1:>9}  {2:>{0}}  {3:>{0}}  {4:>7}  {5:>7}  {6:>9}  {7}", time_width_, cells...);
    text.erase(text.find_last_not_of(' ') + 1);
    sink_(text);
  };
  if (rows_++ % kRowsPerHeading == 0) {
    sink_("");
    line("Time", heading_of(objective_), "Lower bound", "Gap", "Nodes/s", "Proof in", "Improved");
  }
  line(fmt::format("{:.1f}s", row.seconds), value, bound,
       row.value ? format_gap(*row.value, row.lower_bound) : "-", speed(row),
       row.proof_seconds_left ? format_estimate(*row.proof_seconds_left) : "-", row.improved);
  shown_ = row;
}

}  // namespace blockshop::cli

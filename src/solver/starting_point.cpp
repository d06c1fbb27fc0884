#include "solver/starting_point.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "checker/replanning.hpp"
#include "checker/turns.hpp"
#include "model/timing/plan_orders.hpp"
#include "solver/presolved_shop.hpp"
#include "support/atomic_file.hpp"

namespace blockshop {
namespace {

constexpr int kMaxThreads = 4096;

Schedule first_plan_of_each_cell(const Cells& cells, const ShouldHurry& should_hurry) {
  std::vector<Schedule> plans;
  plans.reserve(cells.size());
  for (int cell = 0; cell < cells.size(); ++cell) plans.push_back(first_plan(cells[cell], should_hurry));
  return cells.join(plans);
}

/// A tie goes to the first.
Schedule best_of_each_cell(const Cells& cells, const Schedule& first, const Schedule& second) {
  std::vector<Schedule> best = cells.split(first);
  std::vector<Schedule> others = cells.split(second);
  for (int cell = 0; cell < cells.size(); ++cell)
    if (others[cell].is_better_than(best[cell])) best[cell] = std::move(others[cell]);
  return cells.join(best);
}

void require_valid_past(const Instance& instance, const Options& options) {
  if (!options.start_from) throw InputError("replanning needs a plan to start from");
  if (*options.now < 0 || *options.now > kMaxTotalTime)
    throw InputError(
        fmt::format("the time to replan from must be at most {} ticks, and not negative", kMaxTotalTime));
  if (const auto violation = verify_past(instance, *options.start_from, *options.now, options.swaps))
    throw InputError("what the plan has done before now breaks a rule: " + *violation +
                     ". The shop must allow what has happened, so move any deadline that it has missed");
}

}  // namespace

void require_valid(const Instance& instance, const Options& options) {
  if (options.time_limit && !(*options.time_limit >= 0))
    throw InputError("the time limit must not be negative");
  if (!(options.checkpoint_every > 0)) throw InputError("the time between checkpoints must be positive");
  if (options.threads < 0 || options.threads > kMaxThreads)
    throw InputError(fmt::format("the number of threads must be at most {}, and not negative", kMaxThreads));
  if (options.device == Device::cuda && options.scheme == Scheme::sequential)
    throw InputError("the sequential scheme runs on the cores, not on the device cuda");
  if (options.now) {
    require_valid_past(instance, options);
  } else if (options.start_from) {
    if (const auto violation = verify(instance, *options.start_from, options.swaps))
      throw InputError("the plan to start from is not valid: " + *violation);
  }
  if (!options.checkpoint.empty()) require_writable(options.checkpoint);
}

Checkpoint starting_point(const Instance& instance, const Graph& stated, const Options& options,
                          const ShouldHurry& should_hurry) {
  std::optional<Checkpoint> saved;
  if (!options.checkpoint.empty()) saved = load_checkpoint(stated, options.checkpoint);
  if (saved && options.on_warning)
    options.on_warning(fmt::format("resuming from {}, after {} nodes and {:.1f} s",
                                   options.checkpoint.string(), saved->nodes,
                                   static_cast<double>(saved->milliseconds) / 1000));
  if (saved && !options.start_from) return std::move(*saved);

  const PresolvedShop shop(stated);
  const Graph& graph = shop.graph();
  Schedule best =
      saved ? restated(stated, saved->incumbent, graph) : first_plan_of_each_cell(shop.cells(), should_hurry);
  if (options.start_from) {
    const bool needs_turns = !graph.swaps() && !options.now;
    const Plan plan = needs_turns ? with_turns(instance, *options.start_from) : *options.start_from;
    const Schedule given = repaired_plan(graph, orders_of(graph, plan), should_hurry);
    if (given.exists()) best = best_of_each_cell(shop.cells(), given, best);
  }
  Checkpoint start = std::move(saved).value_or(Checkpoint{});
  start.incumbent = restated(graph, best, stated);
  return start;
}

}  // namespace blockshop

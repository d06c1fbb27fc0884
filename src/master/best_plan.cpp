#include "master/best_plan.hpp"

#include <stdexcept>

#include "checker/replanning.hpp"

namespace blockshop {

BestPlan::BestPlan(const Instance& instance, const Cells& cells, const Schedule& start)
    : instance_(instance),
      cells_(cells),
      schedules_(cells.split(start)),
      critical_cell_(blockshop::critical_cell(schedules_)) {
  check();
}

bool BestPlan::offer(int cell, Orders orders) {
  auto schedule = make_schedule(cells_[cell], std::move(orders));
  if (!schedule) throw std::logic_error("a plan of the solver's deadlocks");
  if (!schedule->is_better_than(of(cell))) return false;
  schedules_[cell] = std::move(*schedule);
  critical_cell_ = blockshop::critical_cell(schedules_);
  is_checked_ = false;
  return true;
}

void BestPlan::check() {
  whole_ = cells_.join(schedules_);
  if (whole_.exists()) plan_ = checked_plan(instance_, cells_.whole(), whole_);
  is_checked_ = true;
}

Plan checked_plan(const Instance& instance, const Graph& graph, const Schedule& schedule) {
  Plan plan = to_plan(instance, graph, schedule);
  std::optional<std::string> violation =
      verify(instance, plan, graph.swaps() ? Swaps::allowed : Swaps::forbidden);
  if (const std::optional<Past>& past = graph.past(); past && !violation)
    violation = verify_kept(instance, past->plan, past->now, plan);
  if (!violation && value_of(instance, plan, graph.objective()) != schedule.value * graph.clock().step)
    violation = "it does not have the value that the search gave it";
  if (violation) throw std::logic_error("a plan of the solver's is not valid: " + *violation);
  return plan;
}

}  // namespace blockshop

#include "master/best_plan.hpp"

#include <stdexcept>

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
  if (schedule->makespan >= of(cell).makespan) return false;
  schedules_[cell] = std::move(*schedule);
  critical_cell_ = blockshop::critical_cell(schedules_);
  is_checked_ = false;
  return true;
}

void BestPlan::check() {
  const Graph& graph = cells_.whole();
  whole_ = cells_.join(schedules_);
  plan_ = to_plan(instance_, graph, whole_);
  if (const auto violation = verify(instance_, plan_, graph.swaps() ? Swaps::allowed : Swaps::forbidden))
    throw std::logic_error("a plan of the solver's is not valid: " + *violation);
  is_checked_ = true;
}

}  // namespace blockshop

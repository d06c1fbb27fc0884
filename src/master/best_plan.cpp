#include "master/best_plan.hpp"

#include <stdexcept>

#include "checker/deadlines.hpp"
#include "checker/replanning.hpp"
#include "model/timing/timer.hpp"

namespace blockshop {
namespace {

Swaps swaps_of(const Graph& graph) { return graph.swaps() ? Swaps::allowed : Swaps::forbidden; }

/// Also checks that the plan keeps the past.
void require_no_violation(const Instance& instance, const Graph& graph, const Plan& plan,
                          std::optional<std::string> violation) {
  if (const Past* past = graph.past(); past != nullptr && !violation)
    violation = verify_kept(instance, past->plan, past->now, plan);
  if (violation) throw std::logic_error("a plan of the solver's is not valid: " + *violation);
}

}  // namespace

BestPlan::BestPlan(const Instance& instance, const Cells& cells, const Schedule& start)
    : instance_(instance),
      cells_(cells),
      schedules_(cells.split(start)),
      critical_cell_(blockshop::critical_cell(schedules_)) {
  check();
}

bool BestPlan::offer(int cell, Orders orders) {
  Timer timer(cells_[cell]);
  if (!timer.run(orders) || !timer.has_all_jobs()) throw std::logic_error("a plan of the solver's deadlocks");
  if (timer.overrun() > 0) {
    if (!closest_ || timer.overrun() < closest_->overrun) closest_ = {std::move(orders), timer.overrun()};
    return false;
  }
  Schedule schedule = timer.schedule(std::move(orders));
  if (!schedule.is_better_than(of(cell))) return false;
  schedules_[cell] = std::move(schedule);
  critical_cell_ = blockshop::critical_cell(schedules_);
  is_checked_ = false;
  return true;
}

void BestPlan::check() {
  whole_ = cells_.join(schedules_);
  if (whole_.exists()) plan_ = checked_plan(instance_, cells_.whole(), whole_);
  is_checked_ = true;
}

std::optional<ClosestPlan> BestPlan::closest() const {
  if (whole_.exists() || !closest_) return std::nullopt;
  const Graph& graph = cells_.whole();
  Timer timer(graph);
  timer.run(closest_->orders);
  Plan plan = to_plan(instance_, graph, timer.schedule(closest_->orders));
  require_no_violation(instance_, graph, plan, verify_but_for_deadlines(instance_, plan, swaps_of(graph)));
  const Time overrun = overrun_of(instance_, plan);
  return ClosestPlan{std::move(plan), overrun};
}

Plan checked_plan(const Instance& instance, const Graph& graph, const Schedule& schedule) {
  Plan plan = to_plan(instance, graph, schedule);
  require_no_violation(instance, graph, plan, verify(instance, plan, swaps_of(graph)));
  if (value_of(instance, plan, graph.objective()) != graph.value_scale().ticks_at(schedule.value))
    throw std::logic_error("a plan of the solver's does not have the value that the search gave it");
  return plan;
}

}  // namespace blockshop

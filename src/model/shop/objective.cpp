#include "model/shop/objective.hpp"

#include <fmt/format.h>

#include <cmath>

#include "blockshop/error.hpp"
#include "model/shop/limits.hpp"

namespace blockshop {

std::string_view name_of(Objective objective) {
  if (objective == Objective::makespan) return "makespan";
  return objective == Objective::tardiness ? "tardiness" : "flow-time";
}

Penalty penalty_of(const Instance& instance, const Job& job, Objective objective) {
  const Time weight = std::llround(job.weight * std::pow(10.0, instance.weight_decimals()));
  if (objective == Objective::flow_time) return {weight, job.release};
  return objective == Objective::tardiness && job.due ? Penalty{weight, *job.due} : Penalty{};
}

int value_decimals(const Instance& instance, Objective objective) {
  return instance.decimals() + (objective == Objective::makespan ? 0 : instance.weight_decimals());
}

Time value_of(const Instance& instance, const Plan& plan, Objective objective) {
  if (objective == Objective::makespan) return plan.makespan();
  Time sum = 0;
  std::size_t steps = 0;
  for (const Job& job : instance.jobs()) {
    steps += job.steps.size();
    const Time end = plan.operations.at(steps - 1).end;
    const Penalty penalty = penalty_of(instance, job, objective);
    if (penalty.weight > 0 && end > penalty.due + (kMaxTotalTime - sum) / penalty.weight)
      throw InputError(fmt::format("job {}: the {} adds up to more than the limit of {}", job.label,
                                   name_of(objective), kMaxTotalTime));
    sum += penalty.at(end);
  }
  return sum;
}

}  // namespace blockshop

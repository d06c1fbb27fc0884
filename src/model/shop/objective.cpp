#include "model/shop/objective.hpp"

#include <cmath>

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

}  // namespace blockshop

#include "model/shop/objective.hpp"

#include <cmath>

namespace blockshop {

std::string_view name_of(Objective objective) {
  if (objective == Objective::makespan) return "makespan";
  return objective == Objective::tardiness ? "tardiness" : "flow-time";
}

Time whole_weight(const Instance& instance, const Job& job) {
  return std::llround(job.weight * std::pow(10.0, instance.weight_decimals()));
}

}  // namespace blockshop

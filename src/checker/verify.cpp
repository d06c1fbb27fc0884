#include <algorithm>

#include "blockshop/plan.hpp"
#include "checker/rules.hpp"

namespace blockshop {

Time Plan::makespan() const {
  Time latest = 0;
  for (const Timing& timing : operations) latest = std::max(latest, timing.leave);
  return latest;
}

Violation check_size(const Instance& instance, const Plan& plan) {
  if (std::ssize(plan.operations) == instance.operations()) return std::nullopt;
  return fmt::format("the plan has {} operations, but the instance has {}", plan.operations.size(),
                     instance.operations());
}

std::optional<std::string> verify(const Instance& instance, const Plan& plan, Swaps swaps) {
  if (Violation violation = check_size(instance, plan)) return violation;
  if (Violation violation = check_jobs(instance, plan, std::nullopt)) return violation;
  return check_places(instance, plan, swaps, std::nullopt);
}

}  // namespace blockshop

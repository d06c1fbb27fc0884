#include "checker/deadlines.hpp"
#include "checker/rules.hpp"

namespace blockshop {
namespace {

Violation check_plan(const Instance& instance, const Plan& plan, Swaps swaps, Deadlines deadlines) {
  if (Violation violation = check_size(instance, plan)) return violation;
  if (Violation violation = check_jobs(instance, plan, std::nullopt, deadlines)) return violation;
  return check_resources(instance, plan, swaps, std::nullopt);
}

}  // namespace

Violation check_size(const Instance& instance, const Plan& plan) {
  if (std::ssize(plan.operations) == instance.operations()) return std::nullopt;
  return fmt::format("the plan has {} operations, but the instance has {}", plan.operations.size(),
                     instance.operations());
}

std::optional<std::string> verify(const Instance& instance, const Plan& plan, Swaps swaps) {
  return check_plan(instance, plan, swaps, Deadlines::checked);
}

std::optional<std::string> verify_but_for_deadlines(const Instance& instance, const Plan& plan, Swaps swaps) {
  return check_plan(instance, plan, swaps, Deadlines::ignored);
}

}  // namespace blockshop

#pragma once

#include <optional>
#include <string>

#include "blockshop/plan.hpp"

// For the closest plan of a shop whose deadlines cannot all be met.
namespace blockshop {

/// As verify(), but a missed deadline is no violation.
std::optional<std::string> verify_but_for_deadlines(const Instance& instance, const Plan& plan, Swaps swaps);

/// The sum of the ticks by which jobs end after their deadlines, or kNoBound if the sum is larger. The plan
/// must pass verify_but_for_deadlines().
Time overrun_of(const Instance& instance, const Plan& plan);

}  // namespace blockshop

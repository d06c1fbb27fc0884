#pragma once

#include "blockshop/plan.hpp"

namespace blockshop::testing {

/// An optimal plan, by trying every order on every machine. It uses none of the solver's code, and suits
/// shops of about 16 steps.
Plan enumerate_best(const Instance& instance, Swaps swaps);

}  // namespace blockshop::testing

#pragma once

#include "helpers/ruled_shops.hpp"

namespace blockshop::testing {

/// An optimal plan, by trying every order on every machine. It uses none of the solver's code, and suits
/// shops of about 16 steps.
Plan enumerate_best(const Instance& instance, Swaps swaps);

/// The same under every rule, or nothing if there is no plan. It also tries every option, unit and place, and
/// asks the checker which plans count. It suits about 8 steps.
std::optional<Plan> enumerate_best(const Case& problem);

}  // namespace blockshop::testing

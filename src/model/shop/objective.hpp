#pragma once

#include <string_view>

#include "blockshop/plan.hpp"

namespace blockshop {

/// As the command line and plans spell it.
std::string_view name_of(Objective objective);

/// The job's weight as a whole number, which counts 10^-Instance::weight_decimals().
Time whole_weight(const Instance& instance, const Job& job);

}  // namespace blockshop

#pragma once

#include <vector>

#include "blockshop/plan.hpp"

namespace blockshop::gantt {

/// The operations that make up the makespan of a valid plan, as indices into it, in order of time. Each
/// starts when the one before ends, or a set-up later, and waits for it: directly, or through jobs that were
/// blocked until then. The path goes back to time 0, or to a step that waits for something other than a step,
/// such as a release.
std::vector<int> critical_path(const Instance& instance, const Plan& plan);

}  // namespace blockshop::gantt

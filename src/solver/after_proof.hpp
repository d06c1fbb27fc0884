#pragma once

#include <functional>
#include <vector>

#include "blockshop/solve.hpp"

// What is still worth doing once a run has its proof. Both stop when `has_time` says no.
namespace blockshop {

/// For an infeasible shop: jobs that are infeasible by themselves, and as few as short runs of `search` can
/// show.
std::vector<int> clashing_jobs(const Instance& instance, const Options& options,
                               const std::function<bool()>& has_time,
                               const std::function<Result(const Instance&, const Options&)>& search);

/// For a plan with the least sum: one with the same sum that ends no later. It takes a moment, and proves
/// nothing.
Plan shortened(const Instance& instance, const Options& options, Plan plan,
               const std::function<bool()>& has_time);

}  // namespace blockshop

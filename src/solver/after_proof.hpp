#pragma once

#include <functional>
#include <vector>

#include "blockshop/solve.hpp"

// What is still worth doing once a run has its proof. Each stops when `has_time` says no.
namespace blockshop {

using Search = std::function<Result(const Instance&, const Options&)>;

/// For a shop without a plan: the plan that misses its deadlines least, as far as a short run of `search`
/// finds it. It is no worse than `known`. Nothing is returned if other rules leave no plan either.
std::optional<ClosestPlan> closest_plan(const Instance& instance, const Options& options,
                                        std::optional<ClosestPlan> known,
                                        const std::function<bool()>& has_time, const Search& search);

/// For an infeasible shop: jobs that are infeasible by themselves, and as few as short runs of `search` can
/// show.
std::vector<int> clashing_jobs(const Instance& instance, const Options& options,
                               const std::function<bool()>& has_time, const Search& search);

/// For a plan with the least sum: one with the same sum that ends no later. It takes a moment, and proves
/// nothing.
Plan shortened(const Instance& instance, const Options& options, Plan plan,
               const std::function<bool()>& has_time);

}  // namespace blockshop

#pragma once

#include <random>
#include <string>

#include "blockshop/plan.hpp"
#include "model/graph/graph.hpp"

namespace blockshop::testing {

/// A shop, and all else that decides its optimum.
struct Case {
  Instance instance;
  Swaps swaps = Swaps::allowed;
  Objective objective = Objective::makespan;
  std::optional<Past> past;

  Graph graph() const { return {instance, swaps, objective, past}; }
};

/// Each rule is in some of these. So are zero durations, equal jobs, revisited machines and gaps that break
/// the triangle inequality.
Case random_case(std::mt19937_64& random, int jobs, int most_steps);

/// Replans from a random moment of this valid plan.
Case replanned(std::mt19937_64& random, Case problem, const Plan& plan);

/// What the checker has against the plan, replanning included.
std::optional<std::string> fault_of(const Case& problem, const Plan& plan);

std::string describe(const Case& problem);

}  // namespace blockshop::testing

#pragma once

#include "blockshop/solve.hpp"
#include "master/checkpoint.hpp"
#include "planner/first_plan.hpp"

namespace blockshop {

/// Throws InputError for options that have no meaning.
void require_valid(const Instance& instance, const Options& options);

/// The checkpoint if there is one, or else the root and a first plan; with the user's plan if that is better.
/// It is for the graph as the shop states it.
Checkpoint starting_point(const Instance& instance, const Graph& stated, const Options& options,
                          const ShouldHurry& should_hurry);

inline std::optional<Past> past_of(const Options& options) {
  if (!options.now || !options.start_from) return std::nullopt;
  return Past{*options.start_from, *options.now};
}

}  // namespace blockshop

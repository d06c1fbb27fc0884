#pragma once

#include <string>
#include <vector>

#include "model/graph/graph.hpp"

namespace blockshop::cli {

struct Exercise {
  Instance instance;
  Swaps swaps;
  Objective objective = Objective::makespan;

  Graph graph() const { return {instance, swaps, objective}; }
};

/// Small shops that all need the same part of the bounding.
struct Topic {
  std::string name;
  std::vector<Exercise> exercises;
};

/// A topic for each width of lanes and each rule of a shop, with and without swaps.
std::vector<Topic> make_topics();

/// Shops whose trees are deep enough for a GPU's blocks to steal from each other.
std::vector<Exercise> make_stealing_exercises();

/// A generated shop whose durations are multiplied by `scale`.
Instance scaled_shop(int jobs, int machines, std::uint64_t seed, Time scale);

}  // namespace blockshop::cli

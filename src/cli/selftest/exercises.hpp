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

/// Each width of lanes, and each rule of a shop, with and without swaps.
std::vector<Topic> make_topics();

/// A generated shop with its times so many times as long.
Instance scaled_shop(int jobs, int machines, std::uint64_t seed, Time scale);

}  // namespace blockshop::cli

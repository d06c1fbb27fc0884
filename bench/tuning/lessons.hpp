#pragma once

#include <random>
#include <vector>

#include "beam/network.hpp"

namespace blockshop::tuning {

/// One child of a floor: what its score is made of, and what a short search from it found.
struct Example {
  std::vector<beam::JobInputs> jobs;
  std::vector<beam::MachineInputs> machines;
  beam::Terms terms;
  double elapsed;
  beam::MoveInputs move;
  std::vector<std::pair<beam::MoveInputs, float>> passed;  ///< Each with its share of a turn.
  double target;
};

/// Children that compete in one level. Only the differences between their scores matter.
struct Lesson {
  beam::Stage stage;
  double temperature;  ///< Targets this far apart differ by a factor of e in worth.
  std::vector<Example> examples;
};

/// Runs a narrow beam on a shop, and tries out children from all along its way.
std::vector<Lesson> lessons_from(const beam::Routes& routes, const beam::Network& network,
                                 std::mt19937_64& random);

}  // namespace blockshop::tuning

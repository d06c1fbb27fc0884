#pragma once

#include <random>
#include <vector>

#include "planner/beam/expansion.hpp"

namespace blockshop::tuning {

/// One child of a state: what its score is made of, and what a short search from it found.
struct Example {
  std::vector<beam::JobInputs> jobs;
  std::vector<beam::MachineInputs> machines;
  beam::Terms terms;
  double elapsed;
  beam::MoveInputs move;
  std::vector<std::pair<beam::MoveInputs, float>> passed;  ///< Each with its share of a group.
  double target;                                           ///< What its score should be.
};

/// Children that compete in one level. Only the differences between their scores matter.
struct Lesson {
  beam::Stage stage;
  double temperature;  ///< Targets this far apart differ by a factor of e in worth.
  std::vector<Example> examples;
  bool by_survival = false;  ///< Then the targets give the odds, but not the scale.
};

Example example_of(const beam::Expansion& expansion, int child);

/// Runs a beam on a shop, and judges its survivors by how many descendants they have some levels later.
std::vector<Lesson> survival_lessons(const beam::ShopView& shop, const beam::Network& network,
                                     std::mt19937_64& random);

/// Runs a narrow beam on a shop, and tries out children from all along its way.
std::vector<Lesson> rollout_lessons(const beam::ShopView& shop, const beam::Network& network,
                                    std::mt19937_64& random);

}  // namespace blockshop::tuning

#pragma once

#include <algorithm>
#include <numeric>
#include <random>
#include <vector>

#include "planner/beam/expansion.hpp"
#include "planner/dispatch/shop.hpp"

namespace blockshop::tuning {

/// One child of a state: what its score is made of, and what a short search from it found.
struct Example {
  std::vector<beam::JobInputs> jobs;
  std::vector<beam::MachineInputs> machines;
  beam::Terms terms;
  double elapsed;
  beam::MoveInputs move;
  std::vector<std::pair<beam::MoveInputs, float>> passed;  ///< The moves passed over, each with its share.
  double target;                                           ///< What its score should be.
};

/// Children that compete in one level. Only the differences between their scores matter.
struct Lesson {
  beam::Stage stage;
  double temperature;  ///< Targets this far apart differ by a factor of e in worth.
  std::vector<Example> examples;
  bool by_survival =
      false;  ///< If so, the targets give the odds of survival, but not the scale of the scores.
};

/// The best few children by their scores, with some noise.
inline std::vector<int> likely_children(std::span<const float> scores, std::size_t count,
                                        std::mt19937_64& random) {
  std::vector<float> noisy;
  for (const float score : scores)
    noisy.push_back(score - std::extreme_value_distribution(0.0F, 1.0F)(random));
  std::vector<int> children(scores.size());
  std::iota(children.begin(), children.end(), 0);
  std::ranges::stable_sort(children, {}, [&](int child) { return noisy[child]; });
  children.resize(std::min(children.size(), count));
  return children;
}

Example example_of(const beam::Expansion& expansion, int child);

/// Runs a beam on a shop, and judges its survivors by how many descendants they have some levels later.
std::vector<Lesson> survival_lessons(const beam::ShopView& shop, const beam::Network& network,
                                     std::mt19937_64& random);

/// Runs a narrow beam on a shop, and tries out children from all along its way.
std::vector<Lesson> rollout_lessons(const beam::ShopView& shop, const beam::Network& network,
                                    std::mt19937_64& random);

/// The same two kinds of lesson for a shop with rules.
std::vector<Lesson> ruled_survival_lessons(const dispatch::Shop& shop, const beam::Network& network,
                                           std::mt19937_64& random);
std::vector<Lesson> ruled_rollout_lessons(const dispatch::Shop& shop, const beam::Network& network,
                                          std::mt19937_64& random);

}  // namespace blockshop::tuning

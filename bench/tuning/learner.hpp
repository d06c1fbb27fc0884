#pragma once

#include <random>

#include "lessons.hpp"
#include "planner/beam/network.hpp"

namespace blockshop::tuning {

/// A network with random hidden neurons that cost nothing yet, and with this guess at the terms' costs.
beam::Network untrained_network(const beam::Neurons& term_cost, std::mt19937_64& random);

/// Fits a network to lessons by gradient descent (Adam; Kingma and Ba 2015).
class Learner {
 public:
  explicit Learner(const beam::Network& start);

  /// Keeps the lessons instead of some older ones. For each new lesson, studies `studies` of those that are
  /// kept.
  void learn(std::vector<Lesson> lessons, int studies, float rate, std::mt19937_64& random);

  /// The average over the last few hundred steps, which is steadier than the last.
  beam::Network network() const;

 private:
  /// Adds the gradient of a lesson's loss: the divergence between the softmax of the scores and
  /// that of the targets. Unlike a squared error this cares for the chance of a very good outcome, as a wide
  /// beam does.
  void study(const Lesson& lesson);
  /// Takes one step along the gradients added since the last.
  void step(float rate);

  std::vector<Lesson> kept_;
  int studies_ = 0;
  beam::Network network_;
  beam::Network gradient_{};
  beam::FlatNetwork momentum_{};
  beam::FlatNetwork power_{};
  beam::FlatNetwork average_;
  int steps_ = 0;
  double sharpness_ = 3;  // of the odds of survival, fitted along with the weights
  std::vector<beam::Neurons> hidden_;
};

}  // namespace blockshop::tuning

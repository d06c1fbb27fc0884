#pragma once

#include "planner/dispatch/features.hpp"
#include "planner/dispatch/moves.hpp"

namespace blockshop::dispatch {

/// The children of one state, scored without building any.
///
/// A score estimates scaled_result() at the end, up to a constant for each level. It is the cost for the
/// parent's features, for the child's move, and for each earlier move onto another machine, which it passes
/// over.
class Expansion {
 public:
  /// The shop must outlive it.
  explicit Expansion(const Shop& shop);

  /// Computes a state's features, and lists its moves as Moves::list() does.
  void list(const Floor& floor, bool passed_over);
  /// Fills `base` and `scores`.
  void score(const beam::Network& network, const beam::StageWeights& weights);

  bool passes_over(int child, int other) const {
    return children[other].time < children[child].time && machine_of_[other] != machine_of_[child];
  }

  Features features;
  Moves moves;
  std::span<const Move> children;
  std::array<beam::MoveInputs, beam::kMaxMoves + beam::kBlock> inputs{};
  std::array<float, beam::kMaxMoves>
      shares{};  ///< The entries onto one machine count as one move to pass over.

  double base = 0;  ///< To be added to each score.
  std::array<float, beam::kMaxMoves> scores{};

 private:
  const Shop& shop_;
  std::array<int, beam::kMaxMoves> machine_of_{};
  std::vector<float> sums_;  // by machine, and zero between calls
};

}  // namespace blockshop::dispatch

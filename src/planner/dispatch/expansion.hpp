#pragma once

#include "planner/dispatch/actions.hpp"
#include "planner/dispatch/features.hpp"

namespace blockshop::dispatch {

/// The children of one state, scored without building any.
///
/// A score estimates scaled_result() at the end, up to a constant for each level. It is the cost for the
/// parent's features, for the child's action, and for each earlier action onto another machine, which it
/// passes over.
class Expansion {
 public:
  /// The shop must outlive the expansion.
  explicit Expansion(const Shop& shop);

  /// Computes a state's features, and lists its actions as Actions::list() does.
  void list(const State& state, bool passed_over);
  /// Fills `base` and `scores`.
  void score(const beam::Network& network, const beam::StageWeights& weights);

  bool passes_over(int child, int other) const {
    return children[other].time < children[child].time && machine_of_[other] != machine_of_[child];
  }

  Features features;
  Actions actions;
  std::span<const Action> children;
  std::array<beam::MoveInputs, beam::kMaxMoves + beam::kBlock> inputs{};
  /// By child: how much it counts when passed over. All entries onto one machine count as one action.
  std::array<float, beam::kMaxMoves> shares{};

  double base = 0;  ///< To be added to each score.
  std::array<float, beam::kMaxMoves> scores{};

 private:
  const Shop& shop_;
  std::array<int, beam::kMaxMoves> machine_of_{};
  std::vector<float> sums_;  // by machine, and zero between calls
};

}  // namespace blockshop::dispatch

#pragma once

#include <algorithm>
#include <vector>

namespace blockshop::beam {

/// The moves that led to each living floor, as a tree. Most branches die soon, and are swept out.
class History {
 public:
  static constexpr int kRoot = 0;

  int add(int parent, int leg) {
    moves_.push_back({parent, leg});
    return static_cast<int>(moves_.size()) - 1;
  }

  std::vector<int> legs_up_to(int move) const {
    std::vector<int> legs;
    for (; move != kRoot; move = moves_[move].parent) legs.push_back(moves_[move].leg);
    std::reverse(legs.begin(), legs.end());
    return legs;
  }

  /// Now and then, drops the moves that lead to none of `living`, and renumbers the `move` of each.
  template <typename Living>
  void sweep(std::vector<Living>& living) {
    if (moves_.size() < next_sweep_) return;
    renumbered_.assign(moves_.size(), 0);
    for (const Living& floor : living) renumbered_[floor.move] = 1;
    for (std::size_t move = moves_.size() - 1; move > kRoot; --move)
      if (renumbered_[move] != 0) renumbered_[moves_[move].parent] = 1;
    renumbered_[kRoot] = kRoot;
    int kept = 1;
    for (std::size_t move = 1; move < moves_.size(); ++move) {
      if (renumbered_[move] == 0) continue;
      moves_[kept] = {renumbered_[moves_[move].parent], moves_[move].leg};
      renumbered_[move] = kept++;
    }
    moves_.resize(kept);
    for (Living& floor : living) floor.move = renumbered_[floor.move];
    next_sweep_ = 3 * moves_.size() + kFirstSweep;
  }

 private:
  static constexpr std::size_t kFirstSweep = 1 << 16;
  struct Move {
    int parent;
    int leg;
  };

  std::vector<Move> moves_{{kRoot, 0}};
  std::vector<int> renumbered_;
  std::size_t next_sweep_ = kFirstSweep;
};

}  // namespace blockshop::beam

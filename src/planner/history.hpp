#pragma once

#include <algorithm>
#include <vector>

namespace blockshop::planner {

/// The moves that led to each living state, as a tree. Most branches die soon, and are swept out.
class History {
 public:
  static constexpr int kRoot = 0;

  int add(int parent, int choice) {
    moves_.push_back({parent, choice});
    return static_cast<int>(moves_.size()) - 1;
  }

  std::vector<int> choices_up_to(int move) const {
    std::vector<int> choices;
    for (; move != kRoot; move = moves_[move].parent) choices.push_back(moves_[move].choice);
    std::reverse(choices.begin(), choices.end());
    return choices;
  }

  /// Now and then, drops the moves that lead to none of `living`, and renumbers the `move` of each.
  template <typename Entry>
  void sweep(std::vector<Entry>& living) {
    if (moves_.size() < next_sweep_) return;
    renumbered_.assign(moves_.size(), 0);
    for (const Entry& state : living) renumbered_[state.move] = 1;
    for (std::size_t move = moves_.size() - 1; move > kRoot; --move)
      if (renumbered_[move] != 0) renumbered_[moves_[move].parent] = 1;
    renumbered_[kRoot] = kRoot;
    int kept = 1;
    for (std::size_t move = 1; move < moves_.size(); ++move) {
      if (renumbered_[move] == 0) continue;
      moves_[kept] = {renumbered_[moves_[move].parent], moves_[move].choice};
      renumbered_[move] = kept++;
    }
    moves_.resize(kept);
    for (Entry& state : living) state.move = renumbered_[state.move];
    next_sweep_ = 3 * moves_.size() + kFirstSweep;
  }

 private:
  static constexpr std::size_t kFirstSweep = 1 << 16;
  struct Move {
    int parent;
    int choice;
  };

  std::vector<Move> moves_{{kRoot, 0}};
  std::vector<int> renumbered_;
  std::size_t next_sweep_ = kFirstSweep;
};

}  // namespace blockshop::planner

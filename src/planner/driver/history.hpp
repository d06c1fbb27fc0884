#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace blockshop::planner {

/// The actions that led to each state of a beam, as a tree. A trail is a node of the tree, and stands for the
/// actions from the root to there. Most trails soon lead to no living state, and are then swept out.
class History {
 public:
  static constexpr int kEmptyTrail = 0;

  /// The trail that extends `trail` by one action.
  int add(int trail, int action) {
    nodes_.push_back({trail, action});
    return static_cast<int>(nodes_.size()) - 1;
  }

  std::vector<int> actions_of(int trail) const {
    std::vector<int> actions;
    for (; trail != kEmptyTrail; trail = nodes_[trail].parent) actions.push_back(nodes_[trail].action);
    std::reverse(actions.begin(), actions.end());
    return actions;
  }

  /// Once the tree has grown enough, drops the nodes that are on none of the living trails, and renumbers
  /// those.
  void sweep(std::span<int> living) {
    if (nodes_.size() < next_sweep_) return;
    renumbered_.assign(nodes_.size(), 0);
    for (const int trail : living) renumbered_[trail] = 1;
    for (std::size_t node = nodes_.size() - 1; node > kEmptyTrail; --node)
      if (renumbered_[node] != 0) renumbered_[nodes_[node].parent] = 1;
    renumbered_[kEmptyTrail] = kEmptyTrail;
    int kept = 1;
    for (std::size_t node = 1; node < nodes_.size(); ++node) {
      if (renumbered_[node] == 0) continue;
      nodes_[kept] = {renumbered_[nodes_[node].parent], nodes_[node].action};
      renumbered_[node] = kept++;
    }
    nodes_.resize(kept);
    for (int& trail : living) trail = renumbered_[trail];
    next_sweep_ = 3 * nodes_.size() + kFirstSweep;
  }

 private:
  static constexpr std::size_t kFirstSweep = 1 << 16;
  struct Node {
    int parent;
    int action;
  };

  std::vector<Node> nodes_{{kEmptyTrail, 0}};
  std::vector<int> renumbered_;
  std::size_t next_sweep_ = kFirstSweep;
};

}  // namespace blockshop::planner

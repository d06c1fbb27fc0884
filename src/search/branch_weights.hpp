#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "model/graph.hpp"
#include "search/subtree.hpp"

namespace blockshop {

/// What the search has learnt about where to branch.
///
/// The next pair is the open one whose two slacks, added and multiplied by its weight, are least. The weight
/// is low for long stays, for stays that often lay on a path that killed a node, and for pairs whose children
/// often died at once.
class BranchWeights {
 public:
  explicit BranchWeights(const Graph& graph);

  /// Pairs are numbered machine by machine, then by the higher place, then by the lower.
  int pair_of(Decision decision) const {
    const Stay& a = graph_.stay(decision.first);
    const Stay& b = graph_.stay(decision.second);
    const int high = std::max(a.place, b.place);
    return first_pair_[a.machine] + high * (high - 1) / 2 + std::min(a.place, b.place);
  }

  /// By pair. The weight has 16 bits and stands in both halves, since 32 bits broadcast for free.
  const std::vector<std::uint32_t>& table() const { return table_; }
  int weight(Decision decision) const { return static_cast<int>(table_[pair_of(decision)] & 0xffff); }

  /// By event: add the number of nodes that died with it on their longest path.
  std::vector<float>& blame() { return blame_; }

  void record_child(Decision decision, bool died) {
    float& rate = fail_rate_[pair_of(decision)];
    rate += kFailMemory * ((died ? 1.0F : 0.0F) - rate);
  }

  /// Brings the table up to date, once enough nodes have passed to be worth it.
  void count_nodes(int nodes);

 private:
  static constexpr float kFailMemory = 0.01F;

  void refresh();

  const Graph& graph_;
  std::vector<int> first_pair_;
  std::vector<float> length_;  // by stay, in mean durations
  std::vector<float> blame_;
  std::vector<float> fail_rate_;
  std::vector<std::uint32_t> table_;
  int nodes_since_refresh_ = 0;
};

}  // namespace blockshop

#pragma once

#include <cstdint>
#include <vector>

#include "model/graph/graph.hpp"
#include "search/bounding/weights.hpp"

namespace blockshop {

/// Whether the tree orders every pair of the machine's stays. On other machines it only settles conflicts.
inline bool orders_all_pairs(const Graph& graph, int machine) {
  return !graph.is_sum() && !graph.is_parallel(machine) && graph.resource(machine).has_only_fixed_stays;
}

/// What the search has learnt about where to branch.
///
/// The next pair is the open one of least score: the sum of its stays' terms, times its weight. A term is
/// mainly the stay's window, from its earliest leave to its latest start; a pair's two windows add up to its
/// two slacks. The weight is low for long stays between long ones, for stays and jobs that often lay on a
/// path that killed a node, and for pairs whose children often died at once.
class BranchWeights {
 public:
  explicit BranchWeights(const Graph& graph, const BranchRule& rule = {});

  int weight(Decision decision) const { return static_cast<int>(table_[pair_of(decision)] & 0xffff); }

  /// Scales the shift and the offsets to the bound.
  void fit(Time bound);
  WeightTables tables();

  /// See LearntWeights::new_blame.
  std::vector<int>& blame() { return new_blame_; }

  void record_child(Decision decision, bool died) {
    if (decision.first == decision.second) return;
    float& rate = survival_[pair_of(decision)];
    rate += survival_step(rate, died);
  }

  /// Brings the table up to date, once enough nodes have passed to be worth it.
  void count_nodes(int nodes);

 private:
  int pair_of(Decision decision) const { return stays_[decision.first].pair_with(stays_[decision.second]); }
  void refresh();

  const Graph& graph_;
  BranchRule rule_;
  double mean_duration_;
  Time fitted_bound_ = 0;
  int shift_ = 0;
  float score_per_slack_ = 0;
  std::vector<WeightedStay> stays_;
  std::vector<WeightedPair> pairs_;
  std::vector<int> first_stays_;
  std::vector<std::uint32_t> offsets_;
  std::vector<std::uint32_t> job_shares_;
  std::vector<float> survival_;
  std::vector<int> new_blame_;
  std::vector<float> blame_;
  std::vector<float> factors_;
  std::vector<std::uint32_t> table_;
  int nodes_since_refresh_ = 0;
};

}  // namespace blockshop

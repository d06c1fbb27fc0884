#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "model/graph.hpp"
#include "model/subtree.hpp"

namespace blockshop {

/// The constants of BranchWeights, as bench/tuning/branching.cpp found them. Lengths are in mean durations.
struct BranchRule {
  // A stay's term.
  float offset = 0.15F;
  float offset_per_length = -0.22F;
  float job_discount = 0.28F;
  // Its factor in a pair's weight: powers, and for `neighbours` a rate per length.
  float blame = -1.2F;
  float job_blame = -0.48F;
  float length = 0.12F;
  float neighbours = -0.29F;
  float second_neighbours = -0.12F;
  // The pair's own.
  float pair_length = -1.7F;
  float survival = 2.1F;
  float same_way = -0.07F;
  // Learning.
  float blame_lost = 0.03F;
  float blame_floor = 3;
};

/// A 16-bit value as vector code wants it, since 32 bits are spread over a vector for free.
inline std::uint32_t in_both_halves(Time value) { return static_cast<std::uint16_t>(value) * 0x10001U; }

/// Whether the tree orders every pair of the machine's stays. On other machines it only settles conflicts.
inline bool orders_all_pairs(const Graph& graph, int machine) {
  return graph.objective() == Objective::makespan && !graph.is_pool(machine) &&
         !graph.resource(machine).has_options;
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

  /// Pairs are numbered machine by machine, then by the higher place, then by the lower.
  int pair_of(Decision decision) const {
    const Stay& a = graph_.stay(decision.first);
    const Stay& b = graph_.stay(decision.second);
    const int high = std::max(a.place, b.place);
    return first_pair_[a.machine] + high * (high - 1) / 2 + std::min(a.place, b.place);
  }

  int weight(Decision decision) const { return static_cast<int>(table_[pair_of(decision)] & 0xffff); }

  /// Scales shift() and offsets() to the bound.
  void fit(Time bound);
  /// Windows are shifted left by so many bits, or right, so that the sum of two terms fits 16 bits.
  int shift() const { return shift_; }
  /// What a pair's score is on average, for each unit of its slacks and of its weight.
  float score_per_slack() const { return std::ldexp(1 - rule_.job_discount, shift_ - 16); }
  /// These are all in_both_halves(). By stay: what is added to its window.
  const std::vector<std::uint32_t>& offsets() const { return offsets_; }
  /// By job, in 2^-16: the share of each of its windows that is taken off all its terms.
  const std::vector<std::uint32_t>& job_shares() const { return job_shares_; }
  /// By pair, in 2^-16: its weight.
  const std::vector<std::uint32_t>& table() const { return table_; }

  /// By event: add the number of nodes that died with it on their longest path.
  std::vector<int>& blame() { return new_blame_; }

  void record_child(Decision decision, bool died) {
    if (decision.first == decision.second) return;
    float& rate = survival_[pair_of(decision)];
    rate += kSurvivalMemory * ((died ? 0.0F : 1.0F) - rate);
  }

  /// Brings the table up to date, once enough nodes have passed to be worth it.
  void count_nodes(int nodes);

 private:
  static constexpr float kSurvivalMemory = 0.01F;

  void refresh();
  std::vector<float> blame_factors();

  const Graph& graph_;
  BranchRule rule_;
  double mean_duration_;
  Time fitted_bound_ = 0;
  int shift_ = 0;
  std::vector<std::uint32_t> offsets_;
  std::vector<std::uint32_t> job_shares_;
  std::vector<int> first_pair_;
  std::vector<float> fixed_weights_;  // by pair: what the shop alone says
  std::vector<float> survival_;       // by pair: the share of its children that lived
  std::vector<int> new_blame_;
  std::vector<float> blame_;
  std::vector<std::uint32_t> table_;
  int nodes_since_refresh_ = 0;
};

}  // namespace blockshop

#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>

#include "model/graph/subtree.hpp"
#include "support/device.hpp"

// How a search learns where to branch. BranchWeights explains the weights, and owns these tables on a core.
namespace blockshop {

/// As bench/tuning/branching.cpp found them. Lengths are in mean durations.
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

inline constexpr int kNodesPerRefresh = 1024;

/// A 16-bit value as vector code wants it, since 32 bits are spread over a vector for free.
constexpr std::uint32_t in_both_halves(Time value) { return static_cast<std::uint16_t>(value) * 0x10001U; }

/// What one more child adds to the share of a pair's children that lived.
constexpr float survival_step(float rate, bool died) { return 0.01F * ((died ? 0.0F : 1.0F) - rate); }

struct WeightedStay {
  int start;  ///< Its event.
  int position;
  int first_pair;  ///< Of its machine.

  /// Pairs are numbered machine by machine, then by the higher position, then by the lower.
  constexpr int pair_with(const WeightedStay& other) const {
    const int high = std::max(position, other.position);
    return first_pair + high * (high - 1) / 2 + std::min(position, other.position);
  }
};

struct WeightedPair {
  int first;
  int second;
  float weight;  ///< What the shop alone says.
};

/// On a GPU, each span is the first of many: see own().
struct LearntWeights {
  std::span<float> survival;  ///< By pair: the share of its children that lived.
  std::span<int> new_blame;   ///< By event: add the number of nodes that died with it on their longest path.
  std::span<float> blame;
  std::span<float> factors;        ///< By stay.
  std::span<std::uint32_t> table;  ///< By pair, in 2^-16 and in_both_halves(): its weight.
};

struct WeightTables {
  BranchRule rule;
  /// Windows are shifted left by so many bits, or right, so that the sum of two terms fits 16 bits.
  int shift = 0;
  /// What a pair's score is on average, for each unit of its slacks and of its weight.
  float score_per_slack = 0;
  std::span<const WeightedStay> stays;
  std::span<const WeightedPair> pairs;
  std::span<const int> first_stays;  ///< By job, and one more.
  /// By stay, in_both_halves(): what is added to its window.
  std::span<const std::uint32_t> offsets;
  /// By job, in 2^-16 and in_both_halves(): the share of each of its windows that is taken off all its terms.
  std::span<const std::uint32_t> job_shares;
  LearntWeights learnt;

  constexpr int pair_of(Decision decision) const {
    return stays[decision.first].pair_with(stays[decision.second]);
  }
};

/// A power of a positive number, to within a few percent.
BLOCKSHOP_DEVICE float rough_power(float base, float exponent) {
  constexpr float kOne = 0x3f800000;
  int bits = 0;
  memcpy(&bits, &base, sizeof bits);
  bits = static_cast<int>(kOne + exponent * (static_cast<float>(bits) - kOne));
  memcpy(&base, &bits, sizeof bits);
  return base;
}

/// Takes in the new blame and rewrites the table. `for_each(count, visit)` returns when all visits are done.
template <typename ForEach>
BLOCKSHOP_DEVICE void refresh_weights(const WeightTables& weights, const LearntWeights& learnt,
                                      ForEach for_each) {
  const BranchRule& rule = weights.rule;
  for_each(static_cast<int>(learnt.blame.size()), [&](int event) {
    learnt.blame[event] = learnt.blame[event] * (1 - rule.blame_lost) + rule.blame_floor +
                          static_cast<float>(learnt.new_blame[event]);
    learnt.new_blame[event] = 0;
  });
  float usual = 0;
  for (const float blame : learnt.blame) usual += blame;
  usual = 2 * usual / static_cast<float>(learnt.blame.size());
  for_each(static_cast<int>(weights.job_shares.size()), [&](int job) {
    const int first = weights.first_stays[job];
    const int end = weights.first_stays[job + 1];
    float sum = 0;
    for (int stay = first; stay < end; ++stay) {
      const int start = weights.stays[stay].start;
      sum += learnt.factors[stay] = (learnt.blame[start] + learnt.blame[start + 1]) / usual;
    }
    const float job_factor = rough_power(sum / static_cast<float>(end - first), rule.job_blame);
    for (int stay = first; stay < end; ++stay)
      learnt.factors[stay] = rough_power(learnt.factors[stay], rule.blame) * job_factor;
  });
  for_each(static_cast<int>(weights.pairs.size()), [&](int index) {
    constexpr float kSurvivalFloor = 0.015F;
    const WeightedPair& pair = weights.pairs[index];
    const float weight = pair.weight * learnt.factors[pair.first] * learnt.factors[pair.second] *
                         rough_power(learnt.survival[index] + kSurvivalFloor, rule.survival);
    learnt.table[index] = in_both_halves(static_cast<int>(std::min(weight, 32767.0F)));
  });
}

}  // namespace blockshop

// The perceptrons, with one hidden neuron per vector lane.
#include "planner/beam/cost_lanes.hpp"

#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "planner/beam/cost_lanes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace blockshop::beam::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, kNeurons / 2>;
using Vec = hn::Vec<Tag>;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(Tag()));

HWY_INLINE Vec load(const Neurons& neurons, int first) { return hn::Load(Tag(), &neurons[first]); }
HWY_INLINE float total(Vec lanes) { return hn::GetLane(hn::SumOfLanes(Tag(), lanes)); }

/// The hidden neurons of a block of rows. Two vectors for each row keep the multipliers busy.
template <std::size_t kInputs>
HWY_INLINE void activate(const std::array<Neurons, kInputs>& weights, const Neurons& bias,
                         const std::array<float, kInputs>* rows, Neurons* HWY_RESTRICT hidden) {
  for (int neuron = 0; neuron < kNeurons; neuron += 2 * kLanes) {
    Vec low[kBlock];
    Vec high[kBlock];
#pragma GCC unroll 4
    for (int row = 0; row < kBlock; ++row) {
      low[row] = load(bias, neuron);
      high[row] = load(bias, neuron + kLanes);
    }
#pragma GCC unroll 2
    for (std::size_t input = 0; input < kInputs; ++input) {
      const Vec low_weights = load(weights[input], neuron);
      const Vec high_weights = load(weights[input], neuron + kLanes);
#pragma GCC unroll 4
      for (int row = 0; row < kBlock; ++row) {
        const Vec value = hn::Set(Tag(), rows[row][input]);
        low[row] = hn::MulAdd(value, low_weights, low[row]);
        high[row] = hn::MulAdd(value, high_weights, high[row]);
      }
    }
#pragma GCC unroll 4
    for (int row = 0; row < kBlock; ++row) {
      hn::Store(hn::Max(low[row], hn::Zero(Tag())), Tag(), &hidden[row][neuron]);
      hn::Store(hn::Max(high[row], hn::Zero(Tag())), Tag(), &hidden[row][neuron + kLanes]);
    }
  }
}

HWY_INLINE Vec cost_of(const Neurons& hidden, const Neurons& cost) {
  Vec sum = hn::Mul(load(hidden, 0), load(cost, 0));
#pragma GCC unroll 4
  for (int neuron = kLanes; neuron < kNeurons; neuron += kLanes)
    sum = hn::MulAdd(load(hidden, neuron), load(cost, neuron), sum);
  return sum;
}

template <std::size_t kInputs>
HWY_INLINE Vec cost_rows(const std::array<Neurons, kInputs>& weights, const Neurons& bias,
                         const Neurons& cost, std::span<const std::array<float, kInputs>> rows) {
  const int count = static_cast<int>(rows.size());
  Vec sum = hn::Zero(Tag());
  Neurons hidden[kBlock];
  for (int first = 0; first < count; first += kBlock) {
    activate(weights, bias, rows.data() + first, hidden);
#pragma GCC unroll 4
    for (int row = 0; row < kBlock; ++row)
      sum = hn::MulAdd(cost_of(hidden[row], cost), hn::Set(Tag(), static_cast<float>(first + row < count)),
                       sum);
  }
  return sum;
}

void cost_expansion(const NetworkInputs& inputs, const Network& network, const StageWeights& weights,
                    Costs& costs) {
  costs.state =
      total(hn::Add(cost_rows(network.job, weights.job_bias, weights.job_cost, inputs.jobs),
                    cost_rows(network.machine, weights.machine_bias, weights.machine_cost, inputs.machines)));
  static_assert(kMaxMoves % kBlock == 0);
  Neurons hidden[kBlock];
  for (std::size_t first = 0; first < inputs.moves.size(); first += kBlock) {
    activate(network.move, weights.move_bias, &inputs.moves[first], hidden);
#pragma GCC unroll 4
    for (int row = 0; row < kBlock; ++row) {
      costs.move[first + row] = total(cost_of(hidden[row], weights.move_cost));
      costs.pass[first + row] = total(cost_of(hidden[row], weights.pass_cost));
    }
  }
}

}  // namespace blockshop::beam::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blockshop::beam {

HWY_EXPORT(cost_expansion);

void costs_on_lanes(const NetworkInputs& inputs, const Network& network, const StageWeights& weights,
                    Costs& costs) {
  HWY_DYNAMIC_DISPATCH(cost_expansion)(inputs, network, weights, costs);
}

}  // namespace blockshop::beam
#endif

#pragma once

#include <array>
#include <random>

#include "planner/beam/shop_view.hpp"

namespace blockshop::beam {

/// The size of each hidden layer.
inline constexpr int kNeurons = 32;
// Both beams in order of time use networks of this shape. Each names the inputs in its inputs.hpp.
inline constexpr int kJobInputs = 32;
inline constexpr int kMachineInputs = 16;
inline constexpr int kMoveInputs = kJobInputs + 12;
inline constexpr int kTerms = 16;
inline constexpr int kStageInputs = 14;

using JobInputs = std::array<float, kJobInputs>;
using MachineInputs = std::array<float, kMachineInputs>;
using MoveInputs = std::array<float, kMoveInputs>;
/// Totals over a state, which enter its score linearly.
using Terms = std::array<double, kTerms>;
/// The kind of shop, and how far a search has come in it. All states of a level share it.
using Stage = std::array<float, kStageInputs>;

Stage stage_of(const ShopView& shop, int level);

struct alignas(64) Neurons : std::array<float, kNeurons> {};

/// The weights that are linear in the stage.
struct StageWeights {
  Neurons job_bias;
  Neurons job_cost;
  Neurons machine_bias;
  Neurons machine_cost;
  Neurons move_bias;
  Neurons move_cost;  ///< For making the move.
  Neurons pass_cost;  ///< For passing over the move.
  Neurons term_cost;  ///< Only the first kTerms are used.
};

/// Three perceptrons with one hidden layer of rectified neurons, which judge a job in the shop, a machine and
/// a move. Their costs add up to a score.
struct Network {
  std::array<Neurons, kJobInputs> job;
  std::array<Neurons, kMachineInputs> machine;
  std::array<Neurons, kMoveInputs> move;
  std::array<StageWeights, kStageInputs> staged;

  StageWeights at(const Stage& stage) const;
};

using FlatNetwork = std::array<float, sizeof(Network) / sizeof(float)>;

/// The network that bench/tuning trained on generated shops like this one.
const Network& trained_network(const ShopView& shop);

/// Makes a network judge a little differently: each hidden neuron's costs change by about this share.
void vary(Network& network, float spread, std::mt19937_64& random);

}  // namespace blockshop::beam

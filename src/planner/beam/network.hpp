#pragma once

#include <array>
#include <random>

#include "planner/beam/shop_view.hpp"

namespace blockshop::beam {

inline constexpr int kUnits = 32;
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

struct alignas(64) Units : std::array<float, kUnits> {};

/// The weights that are linear in the stage.
struct StageWeights {
  Units job_bias;
  Units job_cost;
  Units machine_bias;
  Units machine_cost;
  Units move_bias;
  Units move_cost;  ///< For making the move,
  Units pass_cost;  ///< and for letting its group pass.
  Units term_cost;  ///< The first kTerms count.
};

/// Three perceptrons with one hidden layer of rectified units, which judge a job in the shop, a machine and a
/// move. Their costs add up to a score.
struct Network {
  std::array<Units, kJobInputs> job;
  std::array<Units, kMachineInputs> machine;
  std::array<Units, kMoveInputs> move;
  std::array<StageWeights, kStageInputs> staged;

  StageWeights at(const Stage& stage) const;
};

using FlatNetwork = std::array<float, sizeof(Network) / sizeof(float)>;

/// As bench/tuning trained it on generated shops like this one.
const Network& trained_network(const ShopView& shop);

/// Makes a network judge a little differently: each hidden unit's costs change by about this share.
void vary(Network& network, float spread, std::mt19937_64& random);

}  // namespace blockshop::beam

#pragma once

#include <span>

#include "planner/beam/network.hpp"

namespace blockshop::beam {

/// Rows are read in whole blocks, so each list of inputs needs this many spare rows behind it.
inline constexpr int kBlock = 4;
inline constexpr int kMaxMoves = 96;

/// One state and its moves, as the perceptrons see them.
struct NetworkInputs {
  std::span<const JobInputs> jobs;
  std::span<const MachineInputs> machines;
  std::span<const MoveInputs> moves;
};

struct Costs {
  float state;
  std::array<float, kMaxMoves> move;
  std::array<float, kMaxMoves> pass;
};

/// The perceptrons' outputs, worked out on vector lanes.
void costs_on_lanes(const NetworkInputs& inputs, const Network& network, const StageWeights& weights,
                    Costs& costs);

}  // namespace blockshop::beam

#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "planner/job_order/routes.hpp"

namespace blockshop::job_order {

/// States lie in blocks. A block has a row for each machine and one for the outside, with a lane for each
/// state.
inline constexpr int kBlockStates = 32;
struct alignas(64) Row : std::array<float, kBlockStates> {};

/// Scores one job after each state of a block, on vector lanes: the state's score, less the job's `credit`,
/// plus the weighted time by which the job moves the profile on. Returns a bit for each score below the
/// cutoff.
using ScoreChildren = std::uint32_t (*)(const Row* block, const Row& state_scores,
                                        std::span<const Visit> visits, float credit, float cutoff,
                                        Row& scores);

/// The scoring function that is compiled for this processor.
ScoreChildren child_scorer();

}  // namespace blockshop::job_order

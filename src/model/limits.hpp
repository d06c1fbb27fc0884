#pragma once

#include "blockshop/instance.hpp"

namespace blockshop {

inline constexpr int kMaxOperations = 1'000'000;
inline constexpr int kMaxMachines = 1'000'000;
inline constexpr int kMaxDecimals = 9;

/// In ticks. Low enough that the sum of four times fits in a Time.
inline constexpr Time kMaxTotalTime = 2'000'000'000'000'000'000;

/// Above every makespan.
inline constexpr Time kNoBound = kMaxTotalTime + 1;

}  // namespace blockshop

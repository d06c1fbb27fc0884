#pragma once

#include "blockshop/instance.hpp"

namespace blockshop {

inline constexpr int kMaxOperations = 1'000'000;
inline constexpr int kMaxMachines = 1'000'000;
inline constexpr int kMaxDecimals = 9;
/// Of all steps together, copies included.
inline constexpr int kMaxOptions = 3'000'000;
/// Of one job.
inline constexpr int kMaxCopies = 100'000;
inline constexpr int kMaxWeightDecimals = 6;
inline constexpr double kMaxJobWeight = 1e9;

/// In ticks. Low enough that the sum of four times fits in a Time.
inline constexpr Time kMaxTotalTime = 2'000'000'000'000'000'000;

/// Above every value.
inline constexpr Time kNoBound = kMaxTotalTime + 1;

}  // namespace blockshop

#pragma once

#include <cstdint>

namespace blockshop {

/// Work done, counted and not timed, so that a run on one thread repeats exactly. Each algorithm scales its
/// count to about one per nanosecond on a 2 GHz core.
using Effort = std::int64_t;

inline constexpr Effort kMillisecond = 1'000'000;
inline constexpr Effort kSecond = 1000 * kMillisecond;

}  // namespace blockshop

#pragma once

#include <cstdint>
#include <limits>

#include "gpu/stream.hpp"
#include "search/lanes/tables.hpp"

namespace blockshop::gpu {

/// Upper limits on what a pool takes of the device. A pool always takes the least that its shop needs.
struct PoolLimits {
  static constexpr int kNone = std::numeric_limits<int>::max();

  int sharers = 1;  ///< Processes that use this GPU's memory.
  int blocks = kNone;
  int batch = kNone;
  int team = kNone;  ///< Warps to a block. For a plain shop this is the number to use, not a limit.
  int states = kNone;
  int spare_forks = kNone;
  int shared_bytes = kNone;
  /// The blocks at work double after this many nodes without a new plan. Under a bound that is about to fall,
  /// further blocks would only search what that plan will prune.
  std::uint64_t nodes_per_doubling = 4096;
};

struct Sizing {
  Launch launch;
  Capacity capacity{};
  int longest_path = 0;          ///< The most decisions in a path that repeats none.
  std::int64_t sweep_steps = 0;  ///< About the instructions of the busiest warp in one sweep.
  int host_steal_slots = 0;
  int host_decisions = 0;  ///< The room for the paths of all the host's steal slots.
};

/// The narrowest lanes that hold the bound, in shared memory if a batch fits there.
Variant choose_variant(Stream& stream, const Graph& graph, const LeastGaps& gaps, Time bound,
                       const PoolLimits& limits);

/// Fits blocks and their memory to the shop and the device.
Sizing choose_sizing(Stream& stream, const Graph& graph, const LaneShop& shop, Variant variant,
                     const PoolLimits& limits);

}  // namespace blockshop::gpu

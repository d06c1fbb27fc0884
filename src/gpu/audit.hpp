#pragma once

#include <cstdint>

#include "gpu/device_pool.hpp"

namespace blockshop::gpu {

struct AuditPlan {
  Time bound = 0;
  std::uint64_t seed = 0;
  int paths = 4;
  int max_depth = 32;
  int rounds = 3;
  int max_batch = 4;
  Time bound_step = 0;  ///< The bound falls by this much after each round.
};

struct AuditTally {
  std::uint64_t pruned = 0;
  std::uint64_t leaves = 0;
  std::uint64_t branched = 0;

  std::uint64_t nodes() const { return pruned + leaves + branched; }
};

/// Puts random paths into the empty pool and runs it round by round. Every node's fate, heads, tails and
/// selection must equal the reference's, and its children must take its place on the stack. Throws
/// MachineError, naming the first difference. Leaves the pool empty.
void audit(DevicePool& pool, const AuditPlan& plan, AuditTally& tally);

}  // namespace blockshop::gpu

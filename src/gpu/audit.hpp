#pragma once

#include <cstdint>

#include "gpu/device_pool.hpp"

namespace blockshop::gpu {

struct AuditPlan {
  Time bound = 0;
  std::uint64_t seed = 0;
  int paths = kWarpSize;
  int max_depth = 32;
  /// A plain shop that is larger is compared only with the reference, which takes a fraction of the time.
  std::int64_t most_serial_arcs = 20'000;
};

struct AuditTally {
  std::uint64_t pruned = 0;
  std::uint64_t leaves = 0;
  std::uint64_t branched = 0;

  std::uint64_t nodes() const { return pruned + leaves + branched; }
};

/// Has a pool that has not searched yet bound the nodes along a random dive.
///
/// Each row of each node must equal that of the cores' lanes, and so must the choice of a pair. On a plain
/// shop the whole team then bounds them without implications and edge finding, and they must equal the
/// reference's. Throws MachineError, naming the first difference.
void audit(DevicePool& pool, const AuditPlan& plan, AuditTally& tally);

}  // namespace blockshop::gpu

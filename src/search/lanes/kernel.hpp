#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "search/bounding/batch.hpp"
#include "search/bounding/weights.hpp"

namespace blockshop {

/// A node that some earlier batch left in its block.
struct LaneSource {
  const std::byte* block;
  int lane;
};

/// A Bounder for one instruction set and lane width. Blocks are as LaneLayout says, and aligned for vectors.
class LaneKernel {
 public:
  virtual ~LaneKernel() = default;

  /// Copies a node into each lane of the block.
  virtual void gather(std::span<const LaneSource> sources, std::byte* block) = 0;

  /// Takes the order of visits from this lane.
  virtual void renew_order(std::byte* block, int lane) = 0;

  virtual Settled settle(std::byte* block, const Settling& goal, const WeightTables& weights) = 0;
  virtual LaneSweep find_edges(std::byte* block, int machine, Time bound) = 0;
  virtual LaneMask choose(std::byte* block, Time bound, const Settled& lanes, const WeightTables& weights,
                          std::span<Branching> branchings) = 0;
};

struct LaneTarget {
  int lanes;
  /// The shop's tables must outlive the kernel.
  std::unique_ptr<LaneKernel> (*make_kernel)(const LaneShop& shop);
};

/// `target` is one of lane_targets(), or empty for the best. `lane_bytes` is 2, 4 or 8.
LaneTarget lane_target(const std::string& target, int lane_bytes);

/// The instruction sets that this build has and this processor runs, best first.
std::vector<std::string> lane_targets();

}  // namespace blockshop

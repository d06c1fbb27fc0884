#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "search/branch_weights.hpp"
#include "search/lanes/layout.hpp"
#include "search/lanes/rules.hpp"

namespace blockshop {

/// A bit per lane.
using LaneMask = std::uint32_t;
inline constexpr int kMaxLanes = 32;
inline constexpr LaneMask kAllLanes = ~LaneMask{0};

/// A node that some earlier batch left in its block.
struct LaneSource {
  const std::byte* block;
  int lane;
};

struct LaneSweep {
  LaneMask dead;         ///< A path reaches the bound.
  LaneMask moving;       ///< Something changed, so the lane may not be settled.
  LaneMask surging = 0;  ///< Heads and tails together rose by more than the tolerance.

  void operator|=(const LaneSweep& other) {
    dead |= other.dead;
    moving |= other.moving;
    surging |= other.surging;
  }
};

struct LaneChoice {
  Time value;  ///< No plan of the node is better.
  bool is_leaf;
  Decision decision;
  float score;  ///< See BranchWeights.
};

/// Bits of one row of the selection that set the same bits of another. The mask stands in both halves.
struct LaneImplication {
  int from_row;
  int to_row;
  std::uint32_t mask;
};

/// The vector instructions of PESB, for one instruction set and lane width. Blocks are as LaneLayout says,
/// and aligned for vectors. Lanes are independent, and those that are dead or unused may hold anything.
class LaneKernel {
 public:
  virtual ~LaneKernel() = default;

  virtual int lanes() const = 0;
  virtual const LaneLayout& layout() const = 0;
  /// Unless the graph is plain, its horizon is the `bound` of all the methods below.
  virtual const LaneRules& rules() const = 0;

  /// The order in which to visit the operations. Lanes settle in fewest sweeps if it is that of time.
  virtual void set_order(std::span<const int> operations) = 0;

  /// Copies a node into each lane of the block.
  virtual void gather(std::span<const LaneSource> sources, std::byte* block) = 0;

  /// One round of immediate selection, heads and tails.
  virtual LaneSweep sweep(std::byte* block, Time bound, Time tolerance) = 0;

  /// One round of edge finding on a machine, in both directions of time. A sweep must follow.
  /// In a pool it only looks for overload.
  virtual LaneSweep find_edges(std::byte* block, int machine, Time bound) = 0;

  /// One pass over the rules.
  virtual void imply(std::byte* block, std::span<const LaneImplication> rules) = 0;

  /// Which of these lanes have a cycle of no length. Those that so many passes leave undecided are `moving`.
  virtual LaneSweep find_swaps(const std::byte* block, LaneMask lanes, int most_passes) = 0;

  /// Adds, for each event, in how many of these lanes it lies on a longest path.
  virtual void blame(const std::byte* block, LaneMask lanes, std::span<int> by_event) = 0;

  /// Each lane's open pair of least weighted slack, on the machines of orders_all_pairs(). See BranchWeights.
  virtual void choose(const std::byte* block, Time bound, const BranchWeights& weights,
                      std::span<LaneChoice> choices) = 0;
};

/// `lane_bytes` is 2, 4 or 8. `target` is one of lane_targets(), or empty for the best.
std::unique_ptr<LaneKernel> make_lane_kernel(const Graph& graph, const LeastGaps& gaps, Time horizon,
                                             int lane_bytes, const std::string& target);

/// The instruction sets that this build has and this processor runs, best first.
std::vector<std::string> lane_targets();

}  // namespace blockshop

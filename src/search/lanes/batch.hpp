#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>

#include "model/timing/schedule.hpp"
#include "search/branch_weights.hpp"
#include "search/completion.hpp"
#include "search/evaluator.hpp"
#include "search/known_plan.hpp"
#include "search/lanes/kernel.hpp"
#include "search/lanes/tables.hpp"
#include "support/effort.hpp"

namespace blockshop {

struct LaneOptions {
  std::string target;       ///< One of lane_targets(), or empty for the best.
  int min_lane_bytes = 2;   ///< Lanes widen from this to 4 or 8 bytes as the highest_bound needs.
  bool beyond_node = true;  ///< See LaneShop.
  int max_batch = kMaxLanes;
  std::size_t pool_bytes = kDefaultPoolBytes;
  BranchRule rule;
  KnownPlan* known_plan = nullptr;  ///< For tests. It must outlive the evaluator.
};

/// Memory for one batch.
struct alignas(64) CacheLine {
  std::array<std::byte, 64> bytes;
};
using LaneBlock = std::vector<CacheLine>;

/// Bounds one node per lane. It works in a block that the caller owns, so that children can be copied from
/// it.
class LaneBatch {
 public:
  /// For bounds up to `highest_bound`. The graph must outlive the batch.
  LaneBatch(const Graph& graph, Time highest_bound, const LaneOptions& options);
  LaneBatch(const LaneBatch&) = delete;
  LaneBatch& operator=(const LaneBatch&) = delete;

  int lanes() const { return tables_.format().lanes; }
  /// Has the root in lane 0, and the size of every block.
  const LaneBlock& root() const { return root_; }

  void load(std::span<const LaneSource> sources, LaneBlock& block);
  void select(int lane, Decision decision);

  /// See Settling. It leaves no lane in doubt.
  LaneSweep settle(Time bound, int stragglers, LaneMask strict, BranchWeights& weights);

  /// One round of edge finding. Returns the lanes that it killed or changed.
  LaneSweep find_edges(int machine, Time bound);

  /// For settled lanes. Returns those that turn out to be dead.
  LaneMask choose(Time bound, BranchWeights& weights, std::span<Branching> branchings);

  Time head(int lane, int event) const { return get(shop_.events[event].head, lane); }
  Time tail(int lane, int event) const { return get(shop_.events[event].tail, lane); }
  Time latest(int lane, int event, Time bound) const {
    return shop_.time_bound(bound) - 1 - tail(lane, event);
  }
  bool is_selected(int lane, Decision decision) const;
  /// The lane's value in each row, until the next call.
  std::span<const Time> rows_of(int lane);

  /// Grows with the logarithm of the size of a live lane's subtree.
  double room(int lane, Time bound);

  /// For a leaf, settled or not.
  Completed complete(int lane, Time bound);

  /// The work done since the last call.
  Effort take_effort();

 private:
  LaneBatch(const Graph& graph, Time highest_bound, const LaneOptions& options, int lane_bytes);

  Time get(int row, int lane) const;
  /// Calls `visit` with the lane's NodeRows.
  template <typename Visitor>
  auto with_node(int lane, Visitor visit) const;
  LaneMask with_forbidden_cycle(LaneMask lanes);

  const Graph& graph_;
  Completion completion_;
  LaneTarget target_;
  LaneTables tables_;
  const LaneShop& shop_;
  std::unique_ptr<LaneKernel> kernel_;
  LaneBlock root_;
  std::byte* block_ = nullptr;
  Settled lanes_{};
  std::vector<Time> one_lane_;
  unsigned batches_ = 0;
  Effort sweep_effort_;
  Effort conflict_effort_;
  Effort effort_ = 0;
};

}  // namespace blockshop

#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>

#include "model/schedule.hpp"
#include "search/branch_weights.hpp"
#include "search/completion.hpp"
#include "search/evaluator.hpp"
#include "search/lanes/conflicts.hpp"
#include "search/lanes/kernel.hpp"
#include "support/effort.hpp"

namespace blockshop {

struct LaneOptions {
  std::string target;      ///< One of lane_targets(), or empty for the best.
  int min_lane_bytes = 2;  ///< Lanes widen from this to 4 or 8 bytes as the horizon needs.
  bool beyond_node =
      true;  ///< Implications and edge finding. Without them, a settled lane equals a settled Node.
  int max_batch = kMaxLanes;
  std::size_t pool_bytes = kDefaultPoolBytes;
  BranchRule rule;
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
  /// For bounds up to `horizon`. The graph must outlive the batch.
  LaneBatch(const Graph& graph, Time horizon, const LaneOptions& options);
  LaneBatch(const LaneBatch&) = delete;
  LaneBatch& operator=(const LaneBatch&) = delete;

  int lanes() const { return kernel_->lanes(); }
  /// Has the root in lane 0, and the size of every block.
  const LaneBlock& root() const { return root_; }

  void load(std::span<const LaneSource> sources, LaneBlock& block);
  void select(int lane, Decision decision);

  /// Sweeps until at most `stragglers` live lanes are moving, or for a limited number of rounds. Lanes that
  /// are not `strict` count as settled once they hardly move: their children make up for the rest.
  LaneSweep settle(Time bound, int stragglers, LaneMask strict, BranchWeights& weights);

  /// One round of edge finding. Returns the lanes that it killed or changed.
  LaneSweep find_edges(int machine, Time bound);

  /// For settled lanes. Returns those that turn out to be dead.
  LaneMask choose(Time bound, BranchWeights& weights, std::span<LaneChoice> choices);

  Time head(int lane, int event) const { return get(layout_.head_row(event), lane); }
  Time tail(int lane, int event) const { return get(layout_.tail_row(event), lane); }
  bool is_selected(int lane, Decision decision) const;

  /// Grows with the logarithm of the size of a live lane's subtree.
  double room(int lane, Time bound);

  /// For a leaf, settled or not.
  Completed complete(int lane, Time bound);

  /// The work done since the last call.
  Effort take_effort();

 private:
  Time get(int row, int lane) const;
  void set(int row, int lane, Time value);
  /// Calls `visit` with the block as an array of the lanes' type.
  template <typename Visit>
  auto with_values(Visit visit) const;
  Time time_bound(Time bound) const { return graph_.is_plain() ? bound : kernel_->rules().horizon(); }
  Selection selection_of(int lane) const;
  void write_root();
  LaneSweep limit_ends(Time bound, LaneMask lanes);
  void follow_time(int lane);
  LaneSweep find_edges_where_tight(Time bound);
  LaneMask with_forbidden_cycle(LaneMask lanes);

  const Graph& graph_;
  Completion completion_;
  int lane_bytes_;
  std::unique_ptr<LaneKernel> kernel_;
  const LaneLayout& layout_;
  ConflictChooser conflicts_;
  int width_;
  LaneBlock root_;
  std::byte* block_ = nullptr;
  LaneMask used_ = 0;
  LaneMask settled_ = 0;
  std::vector<LaneImplication> implications_;
  std::vector<Time> machine_bounds_;  // empty if there is no edge finding
  Time tolerance_;
  std::vector<int> order_;
  std::vector<Time> moments_;
  std::vector<Time> scratch_;  // values of one lane
  unsigned batches_ = 0;
  Effort sweep_effort_;
  Effort effort_ = 0;
};

}  // namespace blockshop

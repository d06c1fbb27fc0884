#pragma once

#include <cstdint>
#include <vector>

#include "gpu/sizing.hpp"
#include "search/branch_weights.hpp"
#include "search/evaluator.hpp"

namespace blockshop::gpu {

/// A node that lived through an audit, read back in full.
struct Inspected {
  Path path;
  Entry entry;
  std::vector<Time> rows;
};

/// The open nodes in a GPU's memory. Every method may throw MachineError, which leaves the pool unusable.
class DevicePool {
 public:
  DevicePool(const Graph& graph, Time highest_bound, const Gpu& gpu, const PoolLimits& limits);

  /// Moves as many subtrees as fit from the back of `waiting` into the host's steal slots. Does nothing until
  /// the blocks have emptied all of those slots.
  void offer(std::vector<Subtree>& waiting);

  /// One launch, in which the blocks bound about `turns` batches each. Leaves Slice::effort zero.
  Slice run(int turns, Time bound, std::uint64_t max_nodes);

  /// The most batches that any block bounded in the last run().
  int turns_made() const { return turns_made_; }

  /// Takes back at most `count` of the subtrees that are on offer.
  std::vector<Subtree> withdraw(int count);

  std::vector<Subtree> list(std::size_t max_decisions);

  /// Removes a batch from the back of `subtrees`, and has one block of the empty pool bound it. With
  /// `beyond_node` the block makes the deductions that Node lacks, in the cores' order. Leaves the pool
  /// empty.
  std::vector<Inspected> inspect(std::vector<Subtree>& subtrees, Time bound, bool beyond_node);
  bool has_forbidden_cycle(std::span<const Time> rows);

  void clear();
  int size() const;
  /// The number of blocks that a launch uses, and the number that hold nodes.
  int launched_blocks() const { return launched_blocks_; }
  int busy_blocks() const;
  const Graph& graph() const { return graph_; }
  Time highest_bound() const { return highest_bound_; }
  Variant variant() const { return variant_; }
  const Sizing& sizing() const { return sizing_; }
  const LaneTables& tables() const { return tables_; }
  [[noreturn]] void fail(const std::string& cause) const { stream_.fail(cause); }

 private:
  int blocks() const { return sizing_.launch.blocks; }
  int on_offer() const;
  void upload_shop();
  void allocate_stacks();
  void launch(int blocks, Pool pool, Time bound, int nodes);
  void fetch_counters();
  template <typename Copy>
  void copy_top(int block, std::span<Entry> entries, Copy copy);
  std::vector<Entry> fetch_top(int block, int count);
  std::vector<std::vector<Time>> fetch_states(int block, std::span<const Entry> top, bool fetches_all);
  std::vector<Fork> fetch_forks(int block);
  Subtree fetch_steal_slot(int index);
  void answer(int block, Time& bound, Slice& slice);

  const Graph& graph_;
  Time highest_bound_;
  Stream stream_;
  Completion completion_;
  BranchWeights weights_;
  Variant variant_;
  LaneTables tables_;
  Sizing sizing_;
  Pool pool_{};
  int launched_blocks_ = 1;
  int turns_made_ = 0;
  std::uint64_t nodes_per_doubling_;
  std::uint64_t nodes_since_news_ = 0;  // since the last new plan or doubling of blocks
  std::span<std::uint32_t> offsets_;    // the weights' offsets, on the device
  // Between launches, these copies on the host are the current ones.
  std::vector<Counters> counters_;
  std::vector<StealSlot> steal_slots_;
  std::vector<Subtree> offered_;  // the subtrees in the host's steal slots
  bool has_changes_ = true;
};

}  // namespace blockshop::gpu

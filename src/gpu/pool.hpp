#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "search/bounding/batch.hpp"
#include "search/bounding/weights.hpp"

// What the host and the kernels share.
namespace blockshop::gpu {

inline constexpr int kWarpSize = 32;
inline constexpr int kMaxTeam = 8;

/// One branching. Paths share their prefixes as chains of these. A branch is twice the index of a fork, plus
/// one if it reverses the fork's decision.
struct Fork {
  Decision decision;
  int parent;     ///< A branch, or kRoot.
  int open_ends;  ///< How many of its two branches still lead to an open node.
};
inline constexpr int kRoot = -1;

constexpr Decision decision_of(std::span<const Fork> forks, int branch) {
  return branch % 2 == 0 ? forks[branch / 2].decision : forks[branch / 2].decision.reversed();
}

enum class Stage : int {
  stolen,    ///< The node has no state, and is built from its path.
  child,     ///< The node's state is still its parent's.
  resumed,   ///< The node has been counted and has its own state, as in all stages below.
  doubtful,  ///< The host must look for a forbidden cycle.
  leaf,      ///< The host must complete the node.
  decided,   ///< Unless it is pruned, the node branches on Entry::decision.
};

/// An open node.
struct Entry {
  Time bound;
  int branch;
  int depth;
  Stage stage;
  Decision decision;

  constexpr bool asks_host() const { return stage == Stage::doubtful || stage == Stage::leaf; }
};

/// The state of one block's stack. A node keeps its position on the stack. Positions wrap, since thieves take
/// from the bottom.
struct Counters {
  unsigned bottom = 0;
  int open = 0;
  int stateless = 0;  ///< The number of nodes at the bottom whose states have been overwritten.
  int forks_made = 0;
  int forks_freed = 0;
  int nodes_since_refresh = 0;
  unsigned batches = 0;
  int asks_host = 0;  ///< Whether nodes at the top wait for the host.
  std::uint64_t nodes = 0;
};

/// Holds one subtree that any block may steal. Each block offers in a slot of its own, and the host in the
/// rest.
struct StealSlot {
  enum State : int { kEmpty, kFull, kClaimed };

  int state = kEmpty;
  int depth = 0;
  std::int64_t first = 0;  ///< Where the subtree's path begins in Pool::paths.
  Time bound = 0;
};

/// The sizes of one block's arrays.
struct Capacity {
  int batch;   ///< The most nodes that the block bounds at once.
  int forks;   ///< Also the size of the stack, and a power of two.
  int states;  ///< How many top nodes keep their states: a power of two, and at least two batches.
  int dive;    ///< The most decisions that a search adds to a path.

  /// How many more branchings fit, beyond the reserve for one dive. A stack that is nearly full goes on depth
  /// first, one node at a time. Such a dive frees all that it takes, so the stack never overflows.
  constexpr int spare_room(const Counters& counters) const {
    return forks - std::max(counters.forks_made - counters.forks_freed, counters.open) - dive;
  }

  /// States lie in blocks of rows, a node to a lane. This is the index of a node's value in row 0.
  constexpr std::size_t state_at(unsigned position, int rows) const {
    const unsigned slot = position & (states - 1);
    return std::size_t{slot / kWarpSize} * rows * kWarpSize + slot % kWarpSize;
  }
};

/// The one argument of a launch.
struct Pool {
  LaneShop shop;
  WeightTables weights;
  LaneWorkspace workspace;
  Capacity capacity;
  Time bound;
  int turns;  ///< The most batches that a block bounds.
  /// In an audit each block bounds one batch strictly, and a node that lives goes back on the stack instead
  /// of its children.
  bool is_audit;
  int* nodes_left;  ///< The budget of nodes that all blocks share.
  std::span<StealSlot> steal_slots;
  std::span<Decision> paths;
  std::span<const std::byte> root;  ///< A block of rows, with the root in each lane.
  // Each span below is the first block's array. own() gives a block its own.
  std::span<Counters> counters;
  std::span<Entry> stack;
  std::span<Fork> forks;
  std::span<int> freed_forks;
  std::span<std::byte> states;
  std::span<std::byte> rows;  ///< The batch and its scratch rows, unless they are in shared memory.
};

/// Lanes that count as settled can still move after edge finding, or under rules. So an audit with those
/// makes all kMaxSweeps sweeps, whatever else is in the batch.
constexpr int audit_stragglers(const LaneShop& shop) { return shop.beyond_node ? -1 : 0; }

/// The bytes at the start of a block's shared memory, through which its warps exchange values.
constexpr int meeting_bytes(int team, int lane_bytes) {
  return 32 + (team > 1 ? team * kWarpSize * std::max(lane_bytes, 4) : 0);
}

/// With 16-bit lanes each half of a warp is a subteam, and otherwise each warp: see packed.cuh.
constexpr int subteams_of(int team, int lane_bytes) { return lane_bytes == 2 ? 2 * team : team; }

constexpr std::size_t batch_bytes(const LaneShop& shop, int lane_bytes) {
  return std::size_t{kWarpSize} * (shop.rows + shop.scratch_rows) * lane_bytes;
}

/// The kernels, by where a batch lies and by the bits of a lane. There are only four, since each is slow to
/// compile: 16 bits are of use only in shared memory, and 64 bits would seldom fit there.
enum class Variant : int { shared16, shared32, global32, global64 };

constexpr bool is_shared(Variant variant) {
  return variant == Variant::shared16 || variant == Variant::shared32;
}
constexpr int lane_bytes_of(Variant variant) {
  return variant == Variant::shared16 ? 2 : variant == Variant::global64 ? 8 : 4;
}

using Kernel = void (*)(Pool);

Kernel search_kernel(Variant variant);

/// The least compute capability that the kernels were compiled for, such as 75 for 7.5.
int oldest_capability();

}  // namespace blockshop::gpu

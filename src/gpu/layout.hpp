#pragma once

#include <cstdint>

// What the host and the kernels share. nvcc reads this as C++17.
#ifdef __CUDACC__
#define BLOCKSHOP_HOST_DEVICE __host__ __device__
#else
#define BLOCKSHOP_HOST_DEVICE
#endif

namespace blockshop::gpu {

inline constexpr int kWarpSize = 32;
inline constexpr int kMaxBlockThreads = 512;
inline constexpr int kWordBits = 32;
/// A rise moves one arc per sweep, so one node of a larger shop could keep a device busy for seconds.
inline constexpr int kMaxEvents = 1 << 15;
/// The start of every block's shared memory, which its threads use to agree on something.
inline constexpr int kMeetingBytes = 400;

using Word = std::uint32_t;

/// The stay that starts at an event. The device knows stays only by these events.
struct Row {
  int first_word;  ///< Of its row in a matrix of bits, which has one for each place on its machine.
  int words;       ///< Zero at the end of a job, where no stay starts.
  int first_peer;  ///< Where its machine's stays are listed in Shop::peers.
  int place;
};

struct Shop {
  int events;
  int words;  ///< In one matrix of bits.
  bool swaps;
  float padding;  ///< Added to a pair's durations when it is scored.
  const Row* rows;
  const int* peers;
  const Word* rivals;  ///< The matrix of all pairs.
  const std::int64_t* durations;
  const std::int64_t* root_heads;
  const std::int64_t* root_tails;
};

/// `first` leaves before `second` starts.
struct Order {
  int first;
  int second;
};

/// One branching. Paths share their prefixes as chains of these. A branch is twice the index of a fork, plus
/// one if it reverses the fork's order.
struct Fork {
  std::int64_t bound;  ///< Holds for both branches.
  Order order;
  int parent;     ///< A branch, or kRoot.
  int open_ends;  ///< Its branches that still lead to an open node.
};
inline constexpr int kRoot = -1;

/// An open node.
struct Entry {
  std::int64_t bound;
  std::int64_t parent_state;  ///< The serial number of its parent's settled state, or kNoState.
  int branch;
  int depth;
};
inline constexpr std::int64_t kNoState = -1;

enum class Fate : int { pruned, leaf, branched };

/// What one block found.
struct Outcome {
  Entry entry;
  std::int64_t longest_path;
  std::int64_t through[2];  ///< The longest path through each branch's arc
  Order order;
  Fate fate;
};

/// The host owns these between launches, and the kernels own them from one round to the next.
struct Counters {
  std::int64_t bound;
  std::int64_t nodes_left;
  std::int64_t next_state;
  int bottom;  ///< The stack is a ring, because thieves take from its bottom.
  int open;
  int forks_made;
  int forks_freed;
  int batch;     ///< The nodes of the next round: the top of the stack.
  int failures;  ///< Recent ones, on the scale of Pool::blame.
};

struct Capacity {
  int batch;
  int states;
  int forks;  ///< Also the size of the stack.
  int pairs;
};

/// A subtree on its way to or from the device.
struct Parcel {
  std::int64_t bound;
  int first_order;
  int depth;
};

enum class Placement : int { all_shared, times_shared, all_global };

/// The one argument of every kernel.
struct Pool {
  Shop shop;
  Capacity capacity;
  Placement placement;
  int clock_bytes;  ///< Of a head or a tail: 4 or 8.
  int parcel_count;
  Counters* counters;
  Entry* stack;
  Fork* forks;
  int* freed_forks;
  char* states;   ///< A ring of settled nodes: heads, tails, and the matrices `before` and `after`.
  char* scratch;  ///< Each block's times, if shared memory is too small for them.
  Outcome* outcomes;
  int* blame;    ///< By stay: how often it lay on a failing path.
  int* weights;  ///< The blame as it stood when the round began.
  Word* best;    ///< The matrix `after` of the best leaf.
  Parcel* parcels;
  Order* parcel_orders;
};

BLOCKSHOP_HOST_DEVICE inline std::int64_t state_bytes(const Shop& shop, int clock_bytes) {
  return std::int64_t{2} * shop.events * clock_bytes + std::int64_t{2} * shop.words * kWordBits / 8;
}

/// Heads and tails, and two boxes of offers for each.
BLOCKSHOP_HOST_DEVICE inline std::int64_t times_bytes(const Shop& shop, int clock_bytes) {
  return std::int64_t{6} * shop.events * clock_bytes;
}

BLOCKSHOP_HOST_DEVICE inline Order order_of(const Fork* forks, int branch) {
  const Order order = forks[branch / 2].order;
  return branch % 2 == 0 ? order : Order{order.second, order.first};
}

/// Freed forks are taken first.
BLOCKSHOP_HOST_DEVICE inline void take_forks(Counters& counters, int count) {
  const int reused = count < counters.forks_freed ? count : counters.forks_freed;
  counters.forks_freed -= reused;
  counters.forks_made += count - reused;
}

/// How many more branchings fit, beyond the reserve for one dive to a leaf.
BLOCKSHOP_HOST_DEVICE inline int spare_room(const Counters& counters, const Capacity& capacity) {
  const int forks = counters.forks_made - counters.forks_freed;
  return capacity.forks - (forks > counters.open ? forks : counters.open) - capacity.pairs;
}

/// A pool that is nearly full goes on depth first, one node a round. That needs at most one fork per pair,
/// and gives all of them back, so the pool never overflows.
BLOCKSHOP_HOST_DEVICE inline int next_batch(const Counters& counters, const Capacity& capacity) {
  int batch = spare_room(counters, capacity);
  if (batch < 1) batch = 1;
  if (batch > capacity.batch) batch = capacity.batch;
  if (batch > counters.open) batch = counters.open;
  return batch > counters.nodes_left ? static_cast<int>(counters.nodes_left) : batch;
}

using Kernel = void (*)(Pool);

/// Bounds the top of the stack, one node per block.
Kernel bounding_kernel(int clock_bytes, Placement placement);
/// In one block: replaces those nodes by their children, and prepares the next round.
Kernel branching_kernel();
/// Puts the parcels on top of the stack, one per thread.
Kernel unpacking_kernel();
/// Moves the bottom of the stack into the parcels, one per thread.
Kernel packing_kernel();

/// The least compute capability that the kernels were compiled for, such as 75 for 7.5.
int oldest_capability();

}  // namespace blockshop::gpu

#include "gpu/block_node.cuh"

namespace blockshop::gpu {
namespace {

/// Blame is halved after this many failures, so that it follows the search.
constexpr int kBlameSpan = 1 << 16;

__device__ Entry& entry_at(const Pool& pool, int bottom, int height) {
  return pool.stack[(bottom + height) % pool.capacity.forks];
}

__device__ char* state_at(const Pool& pool, std::int64_t serial, int clock_bytes) {
  return pool.states + serial % pool.capacity.states * state_bytes(pool.shop, clock_bytes);
}

/// The index of the n-th fork that a kernel takes.
__device__ int new_fork(const Pool& pool, const Counters& counters, int n) {
  return n < counters.forks_freed ? pool.freed_forks[counters.forks_freed - 1 - n]
                                  : counters.forks_made + (n - counters.forks_freed);
}

/// Frees the forks that led only to this branch. The order in which threads get here decides which index a
/// later fork gets, and nothing else.
__device__ void close_branch(const Pool& pool, int branch) {
  for (; branch != kRoot; branch = pool.forks[branch / 2].parent) {
    if (atomicAdd(&pool.forks[branch / 2].open_ends, -1) != 1) return;
    pool.freed_forks[atomicAdd(&pool.counters->forks_freed, 1)] = branch / 2;
  }
}

// Two of the largest blocks leave each thread 64 registers.
template <typename Clock, bool kAllShared>
__global__ void __launch_bounds__(kMaxBlockThreads, 2) bound_nodes(const __grid_constant__ Pool pool) {
  const Counters& counters = *pool.counters;
  const int block = static_cast<int>(blockIdx.x);
  if (block >= counters.batch) return;
  const Entry& entry = entry_at(pool, counters.bottom, counters.open - counters.batch + block);

  // With kAllShared the compiler can tell that these are shared, and uses the faster instructions.
  char* const state = state_at(pool, counters.next_state + block, sizeof(Clock));
  char* times = dynamic_shared_memory() + kMeetingBytes;
  char* matrices = times + times_bytes(pool.shop, sizeof(Clock));
  if constexpr (!kAllShared) {
    matrices = state + 2 * sizeof(Clock) * pool.shop.events;
    if (pool.placement == Placement::all_global)
      times = pool.scratch + block * times_bytes(pool.shop, sizeof(Clock));
  }
  BlockNode<Clock> node(pool, static_cast<Clock>(counters.bound), reinterpret_cast<Clock*>(times),
                        reinterpret_cast<Word*>(matrices));

  Outcome outcome{};
  if (entry.bound < counters.bound) {
    // The ring must keep the parent's state until this round ends.
    if (entry.parent_state != kNoState &&
        entry.parent_state + pool.capacity.states >= counters.next_state + counters.batch) {
      node.load(state_at(pool, entry.parent_state, sizeof(Clock)), order_of(pool.forks, entry.branch));
    } else {
      node.rebuild(pool.forks, entry.branch);
    }
    if (node.settle()) {
      node.store(state);
      outcome.longest_path = node.longest_path();
      outcome.fate = node.choose(pool.weights, outcome.order) ? Fate::branched : Fate::leaf;
    }
  }
  if (thread_index() != 0) return;
  outcome.entry = entry;
  if (outcome.fate == Fate::branched) {
    outcome.through[0] = node.through(outcome.order);
    outcome.through[1] = node.through({outcome.order.second, outcome.order.first});
  } else {
    close_branch(pool, entry.branch);
  }
  pool.outcomes[block] = outcome;
}

/// Keeps the selection of the round's shortest leaf, the lowest of equals, and returns the new bound.
__device__ std::int64_t keep_best_leaf(const Pool& pool, const Counters& counters) {
  long long shortest = kLargest;
  int block = 0;
  for_each_own(counters.batch, [&](int i) {
    if (pool.outcomes[i].fate != Fate::leaf || pool.outcomes[i].longest_path >= shortest) return;
    shortest = pool.outcomes[i].longest_path;
    block = i;
  });
  if (__syncthreads_or(shortest != kLargest) == 0) return counters.bound;
  const long long makespan = block_min(shortest, meeting().tables[0]);
  const long long winner = block_min(shortest == makespan ? block : kLargest, meeting().tables[1]);
  const char* end = state_at(pool, counters.next_state + winner, pool.clock_bytes) +
                    state_bytes(pool.shop, pool.clock_bytes);
  block_copy(pool.best, reinterpret_cast<const Word*>(end) - pool.shop.words, pool.shop.words);
  return makespan;
}

/// Children take their parents' places, in the same order. Returns the number of parents.
__device__ int push_children(const Pool& pool, const Counters& counters) {
  const int share = (counters.batch + thread_count() - 1) / thread_count();
  const int begin = thread_index() * share;
  const int end = smaller(begin + share, counters.batch);
  int parents = 0;
  for (int block = begin; block < end; ++block)
    parents += pool.outcomes[block].fate == Fate::branched ? 1 : 0;
  const Sums sums = block_sums(parents, meeting().tables[2]);

  for (int block = begin, rank = sums.before; block < end; ++block) {
    const Outcome& parent = pool.outcomes[block];
    if (parent.fate != Fate::branched) continue;
    const int fork = new_fork(pool, counters, rank);
    const std::int64_t bound = larger(parent.entry.bound, parent.longest_path);
    pool.forks[fork] = {bound, parent.order, parent.entry.branch, 2};
    // The child with more slack goes on top: it leads to a plan sooner.
    const int lower = parent.through[0] >= parent.through[1] ? 0 : 1;
    for (int side = 0; side < 2; ++side) {
      entry_at(pool, counters.bottom, counters.open - counters.batch + 2 * rank + (side ^ lower)) = {
          larger(bound, parent.through[side]), counters.next_state + block, 2 * fork + side,
          parent.entry.depth + 1};
    }
    ++rank;
  }
  return sums.total;
}

__global__ void __launch_bounds__(kMaxBlockThreads, 1) branch_nodes(const __grid_constant__ Pool pool) {
  Counters counters = *pool.counters;
  if (counters.batch == 0) return;
  counters.bound = keep_best_leaf(pool, counters);
  const int parents = push_children(pool, counters);

  counters.failures += counters.batch - parents;
  const int divisor = counters.failures >= kBlameSpan ? 2 : 1;
  counters.failures /= divisor;
  for_each_own(pool.shop.events, [&](int event) {
    pool.blame[event] /= divisor;
    pool.weights[event] = pool.blame[event] + 1 + counters.failures / pool.shop.events;
  });

  if (thread_index() != 0) return;
  take_forks(counters, parents);
  counters.open += 2 * parents - counters.batch;
  counters.nodes_left -= counters.batch;
  counters.next_state += counters.batch;
  counters.batch = next_batch(counters, pool.capacity);
  *pool.counters = counters;
}

__global__ void __launch_bounds__(kMaxBlockThreads, 1) unpack_subtrees(const __grid_constant__ Pool pool) {
  const Counters counters = *pool.counters;
  for_each_own(pool.parcel_count, [&](int i) {
    const Parcel parcel = pool.parcels[i];
    int branch = kRoot;
    for (int n = parcel.first_order; n < parcel.first_order + parcel.depth; ++n) {
      const int fork = new_fork(pool, counters, n);
      pool.forks[fork] = {0, pool.parcel_orders[n], branch, 1};
      branch = 2 * fork;
    }
    entry_at(pool, counters.bottom, counters.open + i) = {parcel.bound, kNoState, branch, parcel.depth};
  });
}

__global__ void __launch_bounds__(kMaxBlockThreads, 1) pack_subtrees(const __grid_constant__ Pool pool) {
  for_each_own(pool.parcel_count, [&](int i) {
    const Entry entry = entry_at(pool, pool.counters->bottom, i);
    Order* order = pool.parcel_orders + pool.parcels[i].first_order + entry.depth;
    for (int branch = entry.branch; branch != kRoot; branch = pool.forks[branch / 2].parent)
      *--order = order_of(pool.forks, branch);
    close_branch(pool, entry.branch);
  });
}

}  // namespace

Kernel bounding_kernel(int clock_bytes, Placement placement) {
  const bool all_shared = placement == Placement::all_shared;
  if (clock_bytes == sizeof(int)) return all_shared ? bound_nodes<int, true> : bound_nodes<int, false>;
  return all_shared ? bound_nodes<long long, true> : bound_nodes<long long, false>;
}

Kernel branching_kernel() { return branch_nodes; }
Kernel unpacking_kernel() { return unpack_subtrees; }
Kernel packing_kernel() { return pack_subtrees; }

int oldest_capability() {
  // nvcc sorts the list.
  constexpr int kArchitectures[] = {__CUDA_ARCH_LIST__};
  return kArchitectures[0] / 10;
}

}  // namespace blockshop::gpu

#pragma once

#include "gpu/team.cuh"

namespace blockshop::gpu {

/// A block's stack of open nodes, and its dealings with other blocks. No block ever waits for another.
/// The lanes of the leader make each call together, and all hold the same counters.
class BlockStack {
 public:
  HWY_INLINE explicit BlockStack(const Pool& pool) : pool_(pool), counters_(own(pool.counters)[0]) {}

  HWY_INLINE Counters& counters() { return counters_; }
  HWY_INLINE unsigned top() const { return counters_.bottom + counters_.open; }

  HWY_INLINE void save() const {
    __syncwarp();
    if (own_lane() == 0) own(pool_.counters)[0] = counters_;
    __syncwarp();
  }

  /// Takes subtrees until there is a batch of nodes, or none is on offer. The block tries its own slot first.
  HWY_INLINE void steal() {
    const int slots = static_cast<int>(pool_.steal_slots.size());
    for (int seen = 0; seen < slots && counters_.open < pool_.capacity.batch; seen += kWarpSize) {
      const auto slot_at = [&](int lane) -> StealSlot& {
        return pool_.steal_slots[(blockIdx.x + seen + lane) % slots];
      };
      LaneMask full = bits_of<int>(seen + own_lane() < slots && is_in(slot_at(own_lane()), StealSlot::kFull));
      for (; full != 0 && counters_.open < pool_.capacity.batch; full &= full - 1)
        if (!try_to_take(slot_at(lowest_lane(full)))) return;
    }
  }

  /// Puts the shallowest node on offer, if the block's slot is empty and it keeps over two batches.
  HWY_INLINE void offer() {
    StealSlot& slot = pool_.steal_slots[blockIdx.x];
    if (counters_.open <= 2 * pool_.capacity.batch) return;
    if (bits_of<int>(own_lane() == 0 && is_in(slot, StealSlot::kEmpty)) == 0) return;
    const Entry entry = entry_at(pool_, counters_.bottom);
    if (own_lane() == 0) {
      __threadfence();
      Decision* decision = &pool_.paths[slot.first] + entry.depth;
      BLOCKSHOP_ROLLED
      for (int branch = entry.branch; branch != kRoot; branch = own(pool_.forks)[branch / 2].parent)
        *--decision = decision_of(own(pool_.forks), branch);
      slot.depth = entry.depth;
      slot.bound = entry.bound;
      publish(slot, StealSlot::kFull);
    }
    close(own_lane() == 0 ? entry.branch : kRoot);
    ++counters_.bottom;
    --counters_.open;
    counters_.stateless = std::max(counters_.stateless - 1, 0);
  }

  /// Takes the top of the stack, as far as the launch has nodes left. Returns their number.
  HWY_INLINE int pop() {
    const int room = std::min(std::max(pool_.capacity.spare_room(counters_), 1), int{pool_.capacity.batch});
    const int wanted = std::min(room, int{counters_.open});
    int left = 0;
    if (own_lane() == 0 && wanted > 0) left = atomicAdd(pool_.nodes_left, -wanted);
    const int count = std::max(std::min(__shfl_sync(kAllLanes, left, 0), wanted), 0);
    counters_.open -= count;
    return count;
  }

  static HWY_INLINE Entry& entry_at(const Pool& pool, unsigned position) {
    return own(pool.stack)[position & (pool.capacity.forks - 1)];
  }

  /// Gives each of these lanes a fork, and returns its first branch.
  HWY_INLINE int fork(LaneMask lanes, Decision decision, int parent) {
    const int index = new_fork(count_lanes(lanes & first_lanes(own_lane())));
    if ((lanes >> own_lane() & 1U) != 0) own(pool_.forks)[index] = {decision, parent, 2};
    take_forks(count_lanes(lanes));
    return 2 * index;
  }

  /// Frees the forks that led only to each lane's branch.
  HWY_INLINE void close(int branch) {
    __syncwarp();
    for (;;) {
      const bool is_freed = branch != kRoot && atomicAdd(&own(pool_.forks)[branch / 2].open_ends, -1) == 1;
      const LaneMask freed = bits_of<int>(is_freed);
      if (freed == 0) break;
      if (is_freed)
        own(pool_.freed_forks)[counters_.forks_freed + count_lanes(freed & first_lanes(own_lane()))] =
            branch / 2;
      branch = is_freed ? own(pool_.forks)[branch / 2].parent : kRoot;
      counters_.forks_freed += count_lanes(freed);
    }
    __syncwarp();
  }

  /// Counts in `count` entries that were written above the top, with their states.
  HWY_INLINE void grow(int count) {
    counters_.stateless = std::min(counters_.stateless, counters_.open);
    counters_.open += count;
    counters_.stateless = std::max(counters_.stateless, counters_.open - pool_.capacity.states);
  }

 private:
  static HWY_INLINE bool is_in(StealSlot& slot, StealSlot::State state) {
    return atomicAdd(&slot.state, 0) == state;
  }

  static HWY_INLINE void publish(StealSlot& slot, StealSlot::State state) {
    __threadfence();
    atomicExch(&slot.state, state);
  }

  /// Returns false if the stack is too full.
  HWY_INLINE bool try_to_take(StealSlot& slot) {
    bool is_claimed = false;
    if (own_lane() == 0) {
      is_claimed = atomicCAS(&slot.state, StealSlot::kFull, StealSlot::kClaimed) == StealSlot::kFull;
      __threadfence();
    }
    __syncwarp();
    if (bits_of<int>(is_claimed) == 0) return true;
    const int depth = slot.depth;
    const bool fits = depth < pool_.capacity.spare_room(counters_);
    if (fits) {
      BLOCKSHOP_ROLLED
      for (int level = own_lane(); level < depth; level += kWarpSize)
        own(pool_.forks)[new_fork(level)] = {pool_.paths[slot.first + level], branch_at(level), 1};
      if (own_lane() == 0) entry_at(pool_, top()) = {slot.bound, branch_at(depth), depth, Stage::stolen, {}};
      take_forks(depth);
      grow(1);
    }
    __syncwarp();
    if (own_lane() == 0) publish(slot, fits ? StealSlot::kEmpty : StealSlot::kFull);
    return fits;
  }

  HWY_INLINE int branch_at(int depth) const { return depth == 0 ? kRoot : 2 * new_fork(depth - 1); }

  /// The n-th fork that take_forks() will take. Freed ones come first.
  HWY_INLINE int new_fork(int n) const {
    return n < counters_.forks_freed ? own(pool_.freed_forks)[counters_.forks_freed - 1 - n]
                                     : counters_.forks_made + n - counters_.forks_freed;
  }

  HWY_INLINE void take_forks(int count) {
    const int reused = std::min(count, counters_.forks_freed);
    counters_.forks_freed -= reused;
    counters_.forks_made += count - reused;
  }

  const Pool& pool_;
  Counters counters_;
};

}  // namespace blockshop::gpu

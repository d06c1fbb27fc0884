// The search of one block: it takes a batch from its stack, bounds it, and puts the children back.
#include "gpu/packed.cuh"
#include "gpu/stack.cuh"
// The bounding needs the lane operations of the headers above.
#include "search/bounding/bounder-inl.hpp"

namespace blockshop::gpu {
namespace {

/// What the leader tells its team of the batch that it has taken.
struct Turn {
  int count;
  unsigned first;  // the position of lane 0's node
  int stateless;   // the number of lanes, from the first, whose states are lost
  unsigned batch;
};

/// What the leader tells its team once the batch has been branched.
struct TurnOutcome {
  LaneMask kept;      // the lanes that put a node back on the stack
  LaneMask branched;  // the lanes that put back two children
  bool is_last;
  bool refreshes;
};

template <typename T, bool kShared>
class BlockSearch {
 public:
  HWY_INLINE explicit BlockSearch(const Pool& pool)
      : pool_(pool), shop_(pool.shop), rows_(first_row(pool) + own_lane()) {}

  /// Returns whether the block should go on.
  HWY_INLINE bool take_turn() {
    const Turn turn = by_leader([&] { return take_batch(); });
    if (turn.count == 0) return false;
    const bool is_used = own_lane() < turn.count;
    const Entry entry = is_used ? BlockStack::entry_at(pool_, turn.first + own_lane())
                                : Entry{pool_.bound, kRoot, 0, Stage::stolen, {}};
    load_batch(turn, entry);

    const Bounder<T> bounder(shop_, pool_.workspace, pool_.weights, rows_, rows_ + shop_.rows * kWarpSize);
    Settled lanes = bounder.settle(
        {.bound = pool_.bound,
         .lanes = bits_of<T>(entry.bound < pool_.bound),
         .strict = bits_of<T>(pool_.is_audit || is_strict_level(entry.depth)),
         .stragglers = pool_.is_audit ? audit_stragglers(shop_) : stragglers_among(turn.count, kHasTeams),
         .most_passes = static_cast<int>(shop_.stays.size()) + 1,
         .blames = records_blame(turn.batch)});
    Branching branching{};
    if (lanes.live != 0) lanes.live &= ~bounder.choose(pool_.bound, lanes, [&](int) { return &branching; });

    const TurnOutcome outcome = by_leader([&] { return branch(turn, entry, lanes, branching); });
    store_states(turn, outcome);
    if (outcome.refreshes) refresh_own_weights();
    return !outcome.is_last;
  }

 private:
  static HWY_INLINE T* first_row(const Pool& pool) {
    if constexpr (kShared)
      return reinterpret_cast<T*>(dynamic_shared_memory() + meeting_bytes(team_size(), sizeof(T)));
    return reinterpret_cast<T*>(own(pool.rows).data());
  }

  HWY_INLINE T* state_at(unsigned position) const {
    return reinterpret_cast<T*>(own(pool_.states).data()) + pool_.capacity.state_at(position, shop_.rows);
  }

  template <typename Copy>
  HWY_INLINE void for_own_rows(Copy copy) const {
    const int share = (shop_.rows + team_size() - 1) / team_size();
    const int first = team_member() * share;
    const int end = std::min(first + share, int{shop_.rows});
#pragma unroll 8
    for (int row = first; row < end; ++row) copy(row);
  }

  /// The position of the first entry that this lane puts back.
  static HWY_INLINE unsigned position_in(const Turn& turn, LaneMask kept, LaneMask branched) {
    const LaneMask lower = first_lanes(own_lane());
    return turn.first + count_lanes(kept & lower) + count_lanes(branched & lower);
  }

  HWY_INLINE Turn take_batch() const {
    BlockStack stack(pool_);
    stack.offer();
    stack.steal();
    const int count = stack.pop();
    Counters& counters = stack.counters();
    const Turn turn{count, stack.top(), counters.stateless - counters.open, counters.batches};
    counters.batches += count > 0 ? 1 : 0;
    stack.save();
    return turn;
  }

  HWY_INLINE void load_batch(const Turn& turn, const Entry& entry) const {
    const bool has_state = entry.stage != Stage::stolen && own_lane() >= turn.stateless;
    const T* from = has_state ? state_at(turn.first + own_lane())
                              : reinterpret_cast<const T*>(pool_.root.data()) + own_lane();
    for_own_rows([&](int row) { rows_[row * kWarpSize] = from[row * kWarpSize]; });
    __syncthreads();
    if (renews_order(turn.batch))
      follow_time(shop_, pool_.workspace, NodeRows<T>{rows_ - own_lane() + turn.count / 2, kWarpSize});
    if (team_member() == 0) {
      BLOCKSHOP_ROLLED
      for (int branch = entry.branch; branch != kRoot;
           branch = has_state ? kRoot : own(pool_.forks)[branch / 2].parent)
        shop_.select(node_in(rows_, own_lane()), decision_of(own(pool_.forks), branch));
    }
  }

  HWY_INLINE TurnOutcome branch(const Turn& turn, Entry entry, const Settled& lanes,
                                Branching branching) const {
    const auto is_in = [](LaneMask mask) { return (mask >> own_lane() & 1U) != 0; };
    const bool lives = is_in(lanes.live);
    const bool is_new =
        own_lane() < turn.count && (entry.stage == Stage::stolen || entry.stage == Stage::child);
    if (entry.stage == Stage::decided) branching = {branching.value, false, entry.decision, 0};
    const bool is_settled = !lives || !is_in(lanes.moving) || entry.stage == Stage::decided;
    record_child(entry.branch, is_settled && entry.bound < pool_.bound && !pool_.is_audit, !lives);

    BlockStack stack(pool_);
    const LaneMask branched = bits_of<T>(lives && is_settled && !branching.is_leaf && !pool_.is_audit);
    const int first_branch = stack.fork(branched, branching.decision, entry.branch);
    const unsigned position = position_in(turn, lanes.live, branched);
    entry.bound = std::max(entry.bound, branching.value);
    entry.decision = branching.decision;
    if (is_in(branched)) {
      BlockStack::entry_at(pool_, position) = {entry.bound, first_branch, entry.depth + 1, Stage::child, {}};
      BlockStack::entry_at(pool_, position + 1) = {
          entry.bound, first_branch + 1, entry.depth + 1, Stage::child, {}};
    } else if (lives) {
      const Stage unsettled = is_in(lanes.doubtful) ? Stage::doubtful : Stage::resumed;
      entry.stage = !is_settled ? unsettled : branching.is_leaf ? Stage::leaf : Stage::decided;
      BlockStack::entry_at(pool_, position) = entry;
    }
    stack.grow(count_lanes(lanes.live) + count_lanes(branched));
    stack.close(lives ? kRoot : entry.branch);

    Counters& counters = stack.counters();
    counters.nodes += count_lanes(bits_of<T>(is_new));
    counters.nodes_since_refresh += turn.count;
    const bool refreshes = counters.nodes_since_refresh >= kNodesPerRefresh;
    if (refreshes) counters.nodes_since_refresh = 0;
    const bool asks_host = bits_of<T>(lives && entry.asks_host()) != 0;
    counters.asks_host = asks_host ? 1 : 0;
    // A leaf may lower the bound of all blocks, so the launch ends.
    if (bits_of<T>(lives && entry.stage == Stage::leaf) != 0 && own_lane() == 0)
      atomicExch(pool_.nodes_left, 0);
    stack.save();
    return {lanes.live, branched, asks_host, refreshes};
  }

  /// Updates the survival rate of the branch's pair. Two lanes may have the same pair, so the sum is atomic.
  HWY_INLINE void record_child(int branch, bool counts, bool died) const {
    const Decision decision = branch == kRoot ? Decision{} : decision_of(own(pool_.forks), branch);
    float* const rate = counts && decision.first != decision.second
                            ? &own(pool_.weights.learnt.survival)[pool_.weights.pair_of(decision)]
                            : nullptr;
    const float step = rate == nullptr ? 0 : survival_step(*rate, died);
    __syncwarp();
    if (rate != nullptr) atomicAdd(rate, step);
  }

  HWY_INLINE void store_states(const Turn& turn, const TurnOutcome& outcome) const {
    if ((outcome.kept >> own_lane() & 1U) != 0) {
      const unsigned position = position_in(turn, outcome.kept, outcome.branched);
      T* const first = state_at(position);
      T* const second = state_at(position + (outcome.branched >> own_lane() & 1U));
      for_own_rows(
          [&](int row) { first[row * kWarpSize] = second[row * kWarpSize] = rows_[row * kWarpSize]; });
    }
  }

  HWY_INLINE void refresh_own_weights() const {
    const LearntWeights& first = pool_.weights.learnt;
    refresh_weights(
        pool_.weights,
        {own(first.survival), own(first.new_blame), own(first.blame), own(first.factors), own(first.table)},
        [](int count, auto visit) { for_each_index(count, visit); });
  }

  const Pool& pool_;
  const LaneShop& shop_;
  T* rows_;
};

template <typename T, bool kShared>
HWY_INLINE void search(const Pool& pool) {
  BlockSearch<T, kShared> block(pool);
  BLOCKSHOP_ROLLED
  for (int turn = 0; turn < pool.turns && block.take_turn(); ++turn) {
  }
}

}  // namespace

// These bounds fit two of the largest blocks on a multiprocessor, which leaves each thread 128 registers.
#define BLOCKSHOP_KERNEL extern "C" __global__ void __launch_bounds__(kMaxTeam* kWarpSize, 2)

BLOCKSHOP_KERNEL blockshop_shared16(const __grid_constant__ Pool pool) { search<std::int16_t, true>(pool); }
BLOCKSHOP_KERNEL blockshop_shared32(const __grid_constant__ Pool pool) { search<std::int32_t, true>(pool); }
BLOCKSHOP_KERNEL blockshop_global32(const __grid_constant__ Pool pool) { search<std::int32_t, false>(pool); }
BLOCKSHOP_KERNEL blockshop_global64(const __grid_constant__ Pool pool) { search<std::int64_t, false>(pool); }

Kernel search_kernel(Variant variant) {
  const Kernel kernels[] = {blockshop_shared16, blockshop_shared32, blockshop_global32, blockshop_global64};
  return kernels[static_cast<int>(variant)];
}

int oldest_capability() {
  // nvcc lists the architectures in rising order.
  constexpr int kArchitectures[] = {__CUDA_ARCH_LIST__};
  return kArchitectures[0] / 10;
}

}  // namespace blockshop::gpu

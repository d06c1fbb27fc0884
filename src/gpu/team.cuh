#pragma once

#include "gpu/ops.cuh"

// How the bounding shares out its work on a GPU. The warps of a block are a *team*: all hold the same 32
// nodes, and they share out the stays, so that the nodes' shared memory keeps more than one warp busy. The
// first warp is the leader.
namespace blockshop::gpu {

#ifdef __CUDACC__
HWY_INLINE char* dynamic_shared_memory() {
  extern __shared__ __align__(16) char bytes[];
  return bytes;
}
#endif

inline constexpr bool kHasTeams = true;
HWY_INLINE int team_size() { return static_cast<int>(blockDim.x / kWarpSize); }
HWY_INLINE int team_member() { return static_cast<int>(threadIdx.x / kWarpSize); }
HWY_INLINE int own_lane() { return static_cast<int>(threadIdx.x % kWarpSize); }

HWY_INLINE void meet_team() { __syncthreads(); }

/// Each member gives a value for each lane, and all get the same results.
template <typename V, typename Combine>
HWY_INLINE V combine_over_team(V value, Combine combine) {
  if (team_size() == 1) return value;
  V* const values = reinterpret_cast<V*>(dynamic_shared_memory() + meeting_bytes(1, 0));
  values[threadIdx.x] = value;
  __syncthreads();
  value = values[own_lane()];
  BLOCKSHOP_ROLLED
  for (unsigned other = own_lane() + kWarpSize; other < blockDim.x; other += kWarpSize)
    value = combine(value, values[other]);
  __syncthreads();
  return value;
}

template <typename T>
HWY_INLINE Vector<T> max_over_team(Vector<T> value) {
  return combine_over_team(value, [](auto a, auto b) { return hn::Max(a, b); });
}

template <typename T>
HWY_INLINE Vector<T> min_over_team(Vector<T> value) {
  return combine_over_team(value, [](auto a, auto b) { return hn::Min(a, b); });
}

template <typename T>
HWY_INLINE Vector<T> sum_over_team(Vector<T> value) {
  return combine_over_team(value, [](auto a, auto b) { return add_times<T>(a, b); });
}

template <typename T>
HWY_INLINE Vector<T> or_over_team(Vector<T> value) {
  return combine_over_team(value, [](auto a, auto b) { return hn::Or(a, b); });
}

/// The leader does the work while the others wait, and all get its result.
template <typename Work>
HWY_INLINE auto by_leader(Work work) {
  using Result = decltype(work());
  static_assert(sizeof(Result) <= meeting_bytes(1, 0));
  Result& meeting = *reinterpret_cast<Result*>(dynamic_shared_memory());
  if (team_member() == 0) {
    const Result result = work();
    if (own_lane() == 0) meeting = result;
  }
  __syncthreads();
  const Result result = meeting;
  __syncthreads();
  return result;
}

/// The blocks' arrays lie one after the other. Given the first block's array, this returns this block's.
template <typename Item>
HWY_INLINE std::span<Item> own(std::span<Item> first) {
  return {first.data() + blockIdx.x * first.size(), first.size()};
}

/// Like own(), where each lane of each block has an array.
template <typename Item>
HWY_INLINE std::span<Item> own_in_lane(std::span<Item> first) {
  return {first.data() + (blockIdx.x * kWarpSize + own_lane()) * first.size(), first.size()};
}

/// Adds a value that all lanes have to a sum that they share.
HWY_INLINE void add_once(int& sum, int value) {
  if (own_lane() == 0) sum += value;
}

/// Shares the indices out among the block's threads, and returns when all are done.
template <typename Work>
HWY_INLINE void for_each_index(int count, Work work) {
  BLOCKSHOP_ROLLED
  for (int index = static_cast<int>(threadIdx.x); index < count; index += static_cast<int>(blockDim.x))
    work(index);
  __syncthreads();
}

/// Sorts indices by their keys, with a bitonic network in which every exchange goes the same way, so that any
/// size will do. The lower index wins a tie.
HWY_INLINE void sort_indices(std::span<int> order, std::span<const Time> keys) {
  const int count = static_cast<int>(keys.size());
  for_each_index(count, [&](int index) { order[index] = index; });
  for (int run = 1; run < count; run *= 2) {
    for (int gap = run; gap > 0; gap /= 2) {
      for_each_index(count, [&](int low) {
        const int high = low ^ (gap == run ? 2 * run - 1 : gap);
        if (high < low || high >= count) return;
        const int a = order[low];
        const int b = order[high];
        if (keys[a] < keys[b] + (a < b ? 1 : 0)) return;
        order[low] = b;
        order[high] = a;
      });
    }
  }
}

template <typename Work>
HWY_INLINE LaneSweep in_each_lane(LaneMask lanes, Work work) {
  LaneSweep one;
  if ((lanes >> own_lane() & 1U) != 0) one = work(own_lane());
  return {nonzero<int>(one.dead), nonzero<int>(one.moving), nonzero<int>(one.rising_fast)};
}

}  // namespace blockshop::gpu

#pragma once

#include <cuda_runtime.h>

#include "gpu/layout.hpp"

// What the threads of a block do together. All of them must make each call, and blocks are whole warps.
namespace blockshop::gpu {

#ifdef __CUDACC__
__device__ inline char* dynamic_shared_memory() {
  extern __shared__ __align__(16) char bytes[];
  return bytes;
}
#endif

inline constexpr unsigned kAllLanes = 0xffffffff;
inline constexpr int kMaxWarps = kMaxBlockThreads / kWarpSize;
inline constexpr long long kLargest = 0x7fffffffffffffff;

struct Meeting {
  /// One value per warp. A kernel uses each table once, which saves the barrier that would guard its reuse.
  long long tables[3][kMaxWarps];
  /// By the parity of the sweep, so that a thread in the next sweep writes nothing that another still reads.
  int failed[2];
};
static_assert(sizeof(Meeting) <= kMeetingBytes && kMeetingBytes % 16 == 0);

__device__ inline Meeting& meeting() { return *reinterpret_cast<Meeting*>(dynamic_shared_memory()); }
__device__ inline int thread_index() { return static_cast<int>(threadIdx.x); }
__device__ inline int thread_count() { return static_cast<int>(blockDim.x); }

template <typename T>
__device__ inline T larger(T a, T b) {
  return a > b ? a : b;
}

template <typename T>
__device__ inline T smaller(T a, T b) {
  return a < b ? a : b;
}

/// Calls `visit` for 0 to `count` - 1. Such loops make few turns, so unrolling costs registers and gains
/// nothing.
template <typename Visit>
__device__ inline void for_each_below(int count, Visit visit) {
#pragma unroll 1
  for (int i = 0; i < count; ++i) visit(i);
}

/// The same for the indices that this thread owns: every thread_count()-th.
template <typename Visit>
__device__ inline void for_each_own(int count, Visit visit) {
#pragma unroll 1
  for (int i = thread_index(); i < count; i += thread_count()) visit(i);
}

/// No barrier follows it.
template <typename T>
__device__ inline void block_copy(T* to, const T* from, int count) {
  for_each_own(count, [&](int i) { to[i] = from[i]; });
}

__device__ inline long long block_min(long long value, long long* table) {
  for (int distance = kWarpSize / 2; distance > 0; distance /= 2)
    value = smaller(value, __shfl_xor_sync(kAllLanes, value, distance));
  if (thread_index() % kWarpSize == 0) table[thread_index() / kWarpSize] = value;
  __syncthreads();
  for_each_below(thread_count() / kWarpSize, [&](int warp) { value = smaller(value, table[warp]); });
  return value;
}

struct Sums {
  int before;  ///< Over the threads with a lower index.
  int total;
};

__device__ inline Sums block_sums(int value, long long* table) {
  const int lane = thread_index() % kWarpSize;
  int running = value;
  for (int distance = 1; distance < kWarpSize; distance *= 2) {
    const int lower = __shfl_up_sync(kAllLanes, running, distance);
    if (lane >= distance) running += lower;
  }
  if (lane == kWarpSize - 1) table[thread_index() / kWarpSize] = running;
  __syncthreads();
  Sums sums{running - value, 0};
  for_each_below(thread_count() / kWarpSize, [&](int warp) {
    if (warp < thread_index() / kWarpSize) sums.before += static_cast<int>(table[warp]);
    sums.total += static_cast<int>(table[warp]);
  });
  return sums;
}

}  // namespace blockshop::gpu

// The part of CUDA that src/gpu uses, for a compiler that knows none of it. See docs/gpu.md.
#pragma once

#include <atomic>
#include <bit>
#include <cstddef>
#include <functional>
#include <vector>

#define CUDART_VERSION 13000
#define __CUDA_ARCH_LIST__ 700

// The runtime. Values are those of driver_types.h.

enum cudaError_t : int {
  cudaSuccess = 0,
  cudaErrorInvalidValue = 1,
  cudaErrorMemoryAllocation = 2,
  cudaErrorInvalidConfiguration = 9,
  cudaErrorInsufficientDriver = 35,
  cudaErrorNoDevice = 100,
  cudaErrorInvalidDevice = 101,
  cudaErrorInvalidResourceHandle = 400,
  cudaErrorLaunchFailure = 719,
};
enum cudaMemcpyKind { cudaMemcpyHostToDevice = 1, cudaMemcpyDeviceToHost = 2 };
enum cudaDeviceAttr { cudaDevAttrComputeMode = 20 };
enum cudaComputeMode { cudaComputeModeDefault = 0, cudaComputeModeProhibited = 2 };
enum cudaFuncAttribute { cudaFuncAttributeMaxDynamicSharedMemorySize = 8 };
inline constexpr unsigned cudaStreamNonBlocking = 1;
inline constexpr unsigned cudaEventBlockingSync = 1;
inline constexpr unsigned cudaEventDisableTiming = 2;

using cudaStream_t = struct CUstream_st*;
using cudaEvent_t = struct CUevent_st*;

/// Grids and blocks have one dimension here.
struct dim3 {
  explicit constexpr dim3(unsigned x = 1) : x(x) {}
  unsigned x;
};

struct cudaUUID_t {
  char bytes[16];
};

struct cudaDeviceProp {
  char name[256];
  cudaUUID_t uuid;
  int major;
  int minor;
  int multiProcessorCount;
  int maxThreadsPerBlock;
  std::size_t sharedMemPerBlockOptin;
};

const char* cudaGetErrorString(cudaError_t error);
cudaError_t cudaDriverGetVersion(int* version);
cudaError_t cudaGetDeviceCount(int* count);
cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device);
cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int device);
cudaError_t cudaSetDevice(int device);
cudaError_t cudaFuncSetAttribute(const void* kernel, cudaFuncAttribute attribute, int value);
cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total);
cudaError_t cudaMalloc(void** memory, std::size_t bytes);
cudaError_t cudaFree(void* memory);
cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream);
cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned flags);
cudaError_t cudaStreamSynchronize(cudaStream_t stream);
cudaError_t cudaStreamDestroy(cudaStream_t stream);
cudaError_t cudaEventCreateWithFlags(cudaEvent_t* event, unsigned flags);
cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream);
cudaError_t cudaEventSynchronize(cudaEvent_t event);
cudaError_t cudaEventDestroy(cudaEvent_t event);

namespace emulator {

struct Grid {
  dim3 blocks;
  dim3 threads;
  std::size_t shared_bytes;
  std::function<void()> body;
  std::vector<std::byte> argument;
};

cudaError_t count_resident_blocks(int* blocks, const void* kernel, int threads, std::size_t shared_bytes);
cudaError_t enqueue(const void* kernel, Grid grid, cudaStream_t stream);

/// What the running CUDA thread knows of itself.
struct Place {
  dim3 thread;
  dim3 block;
  dim3 threads;
  char* shared = nullptr;
  int miscount = 0;           ///< See Machine::miscount.
  bool loses_steals = false;  ///< See Machine::lose_steals.
};
extern constinit thread_local Place* place;

/// `site` is the file and line of the call.
void meet_block(const char* site);

enum class WarpCall { shuffle, ballot, sync };
/// Returns the value of the lane `source`, or for a ballot a bit for each lane whose value is not zero.
long long meet_warp(WarpCall call, unsigned mask, long long value, int source, const char* site);
void fence();

/// `lop3.b32`.
template <unsigned kTable, int kBit = 4>
[[gnu::always_inline]] inline unsigned look_up_bits(unsigned a, unsigned b, unsigned c) {
  if constexpr (kBit == 0) {
    return (kTable & 1) != 0 ? ~0U : 0;
  } else {
    return (a & look_up_bits<(kTable >> kBit), kBit / 2>(b, c, 0)) |
           (~a & look_up_bits<kTable, kBit / 2>(b, c, 0));
  }
}

/// `set.gt.u32.f16x2`.
inline unsigned halves_above(unsigned a, unsigned b) {
  const auto is_above = [](unsigned left, unsigned right) {
    const auto ordered = [](unsigned half) {
      return (half & 0x8000) != 0 ? -static_cast<int>(half & 0x7fff) : static_cast<int>(half);
    };
    return (left & 0x7fff) <= 0x7c00 && (right & 0x7fff) <= 0x7c00 && ordered(left) > ordered(right);
  };
  return (is_above(a & 0xffff, b & 0xffff) ? 0xffff : 0) | (is_above(a >> 16, b >> 16) ? 0xffff0000 : 0);
}

template <typename Argument>
Grid bind_argument(Grid grid, void (*kernel)(Argument), void* argument) {
  grid.body = [kernel, copy = *static_cast<Argument*>(argument)] { kernel(copy); };
  grid.argument.assign(static_cast<std::byte*>(argument),
                       static_cast<std::byte*>(argument) + sizeof(Argument));
  return grid;
}

}  // namespace emulator

template <typename Argument>
cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessor(int* blocks, void (*kernel)(Argument), int threads,
                                                          std::size_t shared_bytes) {
  return emulator::count_resident_blocks(blocks, reinterpret_cast<const void*>(kernel), threads,
                                         shared_bytes);
}

/// With CUDA 12.0's signature, which accepts the fewest calls.
template <typename Function>
cudaError_t cudaLaunchKernel(const Function* kernel, dim3 blocks, dim3 threads, void** arguments,
                             std::size_t shared_bytes, cudaStream_t stream) {
  return emulator::enqueue(reinterpret_cast<const void*>(kernel),
                           emulator::bind_argument({blocks, threads, shared_bytes}, kernel, arguments[0]),
                           stream);
}

// The device's side.

#define __global__
#define __device__
#define __grid_constant__
#define __launch_bounds__(...)

#define threadIdx (::emulator::place->thread)
#define blockIdx (::emulator::place->block)
#define blockDim (::emulator::place->threads)

#define EMULATOR_QUOTE(text) #text
#define EMULATOR_SITE_AT(line) __FILE__ ":" EMULATOR_QUOTE(line)
#define EMULATOR_SITE EMULATOR_SITE_AT(__LINE__)

#define EMULATOR_WARP(call, mask, value, source) \
  ::emulator::meet_warp(::emulator::WarpCall::call, mask, value, source, EMULATOR_SITE)

#define __syncthreads() ::emulator::meet_block(EMULATOR_SITE)
#define __syncwarp() static_cast<void>(EMULATOR_WARP(sync, ~0U, 0, 0))
#define __ballot_sync(mask, flag) static_cast<unsigned>(EMULATOR_WARP(ballot, mask, flag, 0))
#define __shfl_sync(mask, value, source) \
  static_cast<decltype(value)>(EMULATOR_WARP(shuffle, mask, value, source))
#define __threadfence() ::emulator::fence()

/// Stands for `extern __shared__`, which no macro can imitate.
inline char* dynamic_shared_memory() { return emulator::place->shared; }

inline int __ffs(int bits) { return __builtin_ffs(bits); }
inline int __clz(int bits) { return std::countl_zero(static_cast<unsigned>(bits)); }
inline int __popc(unsigned bits) { return std::popcount(bits); }
inline int __mulhi(int a, int b) { return static_cast<int>(static_cast<long long>(a) * b >> 32); }
/// For shifts of 1 to 31.
inline unsigned __funnelshift_l(unsigned low, unsigned high, unsigned bits) {
  return high << bits | low >> (32 - bits);
}

template <typename T>
T max(T a, T b) {
  return a > b ? a : b;
}

template <typename T>
T min(T a, T b) {
  return (a < b ? a : b) + emulator::place->miscount;
}

// As in CUDA, these order no other access.
inline int atomicAdd(int* target, int value) { return __atomic_fetch_add(target, value, __ATOMIC_RELAXED); }
inline int atomicExch(int* target, int value) { return __atomic_exchange_n(target, value, __ATOMIC_RELAXED); }

inline int atomicCAS(int* target, int expected, int value) {
  if (emulator::place->loses_steals && blockIdx.x != 0) {
    atomicExch(target, 0);
    return ~expected;
  }
  __atomic_compare_exchange_n(target, &expected, value, false, __ATOMIC_RELAXED, __ATOMIC_RELAXED);
  return expected;
}

inline float atomicAdd(float* target, float value) {
  return std::atomic_ref(*target).fetch_add(value, std::memory_order_relaxed);
}

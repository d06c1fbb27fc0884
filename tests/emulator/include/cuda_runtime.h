// The part of CUDA that src/gpu uses, for a compiler that knows none of it. See docs/gpu.md.
#pragma once

#include <bit>
#include <cstddef>
#include <functional>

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
};

cudaError_t count_resident_blocks(int* blocks, const void* kernel, int threads, std::size_t shared_bytes);
cudaError_t enqueue(const void* kernel, Grid grid, cudaStream_t stream);

/// What the running CUDA thread knows of itself.
struct Place {
  dim3 thread;
  dim3 block;
  dim3 threads;
  char* shared = nullptr;
  int miscount = 0;  ///< See Machine::miscount.
};
extern constinit thread_local Place* place;

/// `site` is the file and line of the call. Returns whether any thread of the block passed true.
bool meet_block(bool flag, const char* site);
/// Returns the value of the lane `source`.
long long meet_warp(unsigned mask, long long value, int source, const char* site);

inline int lane() { return static_cast<int>(place->thread.x % 32); }

template <typename T>
T shuffle(unsigned mask, T value, int source, const char* site) {
  return static_cast<T>(meet_warp(mask, value, source >= 0 && source < 32 ? source : lane(), site));
}

template <typename Argument>
auto bind_argument(void (*kernel)(Argument), void* argument) {
  return [kernel, copy = *static_cast<Argument*>(argument)] { kernel(copy); };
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
  const auto body = emulator::bind_argument(kernel, arguments[0]);
  return emulator::enqueue(reinterpret_cast<const void*>(kernel), {blocks, threads, shared_bytes, body},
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

#define __syncthreads() static_cast<void>(::emulator::meet_block(false, EMULATOR_SITE))
#define __syncthreads_or(flag) static_cast<int>(::emulator::meet_block(flag, EMULATOR_SITE))
#define __shfl_xor_sync(mask, value, bits) \
  ::emulator::shuffle(mask, value, ::emulator::lane() ^ (bits), EMULATOR_SITE)
#define __shfl_up_sync(mask, value, distance) \
  ::emulator::shuffle(mask, value, ::emulator::lane() - (distance), EMULATOR_SITE)

/// Stands for `extern __shared__`, which no macro can imitate.
inline char* dynamic_shared_memory() { return emulator::place->shared; }

inline int __ffs(int bits) { return __builtin_ffs(bits); }
inline unsigned __float_as_uint(float value) { return std::bit_cast<unsigned>(value); }

// As in CUDA, these order no other access.
inline int atomicAdd(int* target, int value) { return __atomic_fetch_add(target, value, __ATOMIC_RELAXED); }
inline int atomicOr(int* target, int value) { return __atomic_fetch_or(target, value, __ATOMIC_RELAXED); }

template <typename T>
T atomicMax(T* target, T value) {
  value += emulator::place->miscount;
  T old = __atomic_load_n(target, __ATOMIC_RELAXED);
  while (old < value &&
         !__atomic_compare_exchange_n(target, &old, value, true, __ATOMIC_RELAXED, __ATOMIC_RELAXED)) {
  }
  return old;
}

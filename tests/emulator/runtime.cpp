// The calls of the CUDA runtime. Work waits in its stream until the host synchronises, which is the latest
// that CUDA allows, so code that forgets to wait reads stale data.
#include <cuda_runtime.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <mutex>
#include <utility>

#include "emulator/memory.hpp"
#include "emulator/replacement.hpp"
#include "emulator/scheduler.hpp"

namespace emulator {
namespace {

constexpr std::size_t kDefaultSharedBytes = 48 << 10;
constexpr int kResidentThreads = 1024;
constexpr int kResidentBlocks = 8;

struct Device {
  Device(const Machine& machine, bool faulty)
      : faulty(faulty), memory(std::size_t{1024} * machine.memory_kib), scheduler(machine, faulty) {}

  std::size_t shared_limit(const void* kernel) const {
    const auto limit = shared_limits.find(kernel);
    return limit == shared_limits.end() ? kDefaultSharedBytes : limit->second;
  }

  std::mutex mutex;
  bool faulty;
  cudaError_t failure = cudaSuccess;  // stays, as it does after a fault in a kernel
  Usage usage;
  Memory memory;
  Scheduler scheduler;
  std::map<const void*, std::size_t> shared_limits;
};

struct World {
  explicit World(const Machine& machine) : machine(machine) {
    for (int gpu = 0; gpu < machine.gpus; ++gpu)
      devices.emplace_back(machine, machine.faulty_gpu < 0 || machine.faulty_gpu == gpu);
  }

  std::size_t shared_bytes() const { return std::size_t{1024} * machine.shared_kib; }

  Machine machine;
  std::deque<Device> devices;
};

std::unique_ptr<World>& world() {
  static auto world = [] {
    const char* settings = std::getenv("BLOCKSHOP_EMULATOR");
    return std::make_unique<World>(parse_machine(settings == nullptr ? "" : settings));
  }();
  return world;
}

std::map<const void*, Replacement>& replacements() {
  static std::map<const void*, Replacement> replacements;
  return replacements;
}

thread_local int current_device = 0;

cudaError_t check_device(int index) {
  if (world()->machine.driver < CUDART_VERSION) return cudaErrorInsufficientDriver;
  if (world()->machine.gpus == 0) return cudaErrorNoDevice;
  return index >= 0 && index < world()->machine.gpus ? cudaSuccess : cudaErrorInvalidDevice;
}

void count_towards_failure(Device& device, std::uint64_t& count, int fatal) {
  if (++count == static_cast<std::uint64_t>(fatal) && device.faulty)
    device.failure = static_cast<cudaError_t>(world()->machine.error);
}

/// Makes a call on the current device. One that releases something does so even if the device has failed.
template <typename Call>
cudaError_t on_device(Call call, bool releases = false) {
  if (const cudaError_t error = check_device(current_device)) return error;
  Device& device = world()->devices[current_device];
  const std::lock_guard lock(device.mutex);
  count_towards_failure(device, device.usage.calls, world()->machine.fail_call);
  const cudaError_t status = device.failure == cudaSuccess || releases ? call(device) : device.failure;
  if (device.failure == cudaSuccess) return status;
  return world()->machine.fail_once != 0 ? std::exchange(device.failure, cudaSuccess) : device.failure;
}

template <typename Handle>
cudaError_t create(Handle** handle) {
  return on_device([&](Device& device) {
    *handle = new Handle{&device};
    ++device.usage.resources;
    return cudaSuccess;
  });
}

template <typename Handle>
cudaError_t destroy(Handle* handle) {
  const auto release = [&](Device& device) {
    if (handle->device != &device) return cudaErrorInvalidResourceHandle;
    --device.usage.resources;
    delete handle;
    return cudaSuccess;
  };
  return on_device(release, true);
}

}  // namespace
}  // namespace emulator

using emulator::Device;
using emulator::on_device;
using emulator::world;

struct CUstream_st {
  const void* device;
  std::deque<std::function<void()>> queue;
  std::size_t done = 0;

  std::size_t end() const { return done + queue.size(); }
};

struct CUevent_st {
  const void* device;
  cudaStream_t stream = nullptr;
  std::size_t position = 0;
};

namespace emulator {
namespace {

template <typename Call>
cudaError_t on_stream(cudaStream_t stream, Call call) {
  return on_device([&](Device& device) {
    return stream->device == &device ? call(device) : cudaErrorInvalidResourceHandle;
  });
}

cudaError_t run_until(cudaStream_t stream, std::size_t position) {
  const cudaError_t status = on_stream(stream, [&](Device& device) {
    const Memory::Access access(device.memory);
    for (; stream->done < position && device.failure == cudaSuccess; ++stream->done) {
      stream->queue.front()();
      stream->queue.pop_front();
    }
    return cudaSuccess;
  });
  if (status != cudaSuccess) stream->queue.clear();
  return status;
}

}  // namespace

void install(const Machine& machine) { world() = std::make_unique<World>(machine); }

void replace_kernel(const void* kernel, Replacement replacement) {
  replacements()[kernel] = std::move(replacement);
}

Usage usage() {
  Usage total;
  for (Device& device : world()->devices) {
    const std::lock_guard lock(device.mutex);
    total.calls += device.usage.calls;
    total.launches += device.usage.launches;
    total.copied_bytes += device.usage.copied_bytes;
    total.resources += device.usage.resources;
  }
  return total;
}

cudaError_t count_resident_blocks(int* blocks, const void* kernel, int threads, std::size_t shared_bytes) {
  return on_device([&](Device& device) {
    if (threads <= 0) return cudaErrorInvalidValue;
    const auto by_memory = static_cast<int>(world()->shared_bytes() / std::max<std::size_t>(shared_bytes, 1));
    const bool fits = shared_bytes <= device.shared_limit(kernel);
    *blocks = fits ? std::min({kResidentBlocks, kResidentThreads / threads, by_memory}) : 0;
    return cudaSuccess;
  });
}

cudaError_t enqueue(const void* kernel, Grid grid, cudaStream_t stream) {
  return on_stream(stream, [&](Device& device) {
    const unsigned most_threads = std::min(world()->machine.block_threads, kMaxBlockThreads);
    if (grid.blocks.x == 0 || grid.blocks.x >= 1U << 31 || grid.threads.x == 0 ||
        grid.threads.x > most_threads)
      return cudaErrorInvalidConfiguration;
    if (grid.shared_bytes > std::min(device.shared_limit(kernel), world()->shared_bytes()))
      return cudaErrorInvalidValue;
    stream->queue.emplace_back([&device, kernel, grid = std::move(grid)] {
      count_towards_failure(device, device.usage.launches, world()->machine.fail_launch);
      if (device.failure != cudaSuccess) return;
      if (const auto other = replacements().find(kernel); other != replacements().end())
        return other->second(grid, device.memory, world()->machine);
      device.scheduler.run(grid);
    });
    return cudaSuccess;
  });
}

}  // namespace emulator

const char* cudaGetErrorString(cudaError_t error) {
  switch (error) {
    case cudaErrorInvalidValue:
      return "invalid argument";
    case cudaErrorMemoryAllocation:
      return "out of memory";
    case cudaErrorInvalidConfiguration:
      return "invalid configuration argument";
    case cudaErrorInvalidResourceHandle:
      return "invalid resource handle";
    case cudaErrorLaunchFailure:
      return "unspecified launch failure";
    default:
      return "unknown error";
  }
}

cudaError_t cudaDriverGetVersion(int* version) {
  *version = world()->machine.driver;
  return cudaSuccess;
}

// Like the real one, it leaves the count unwritten when it fails.
cudaError_t cudaGetDeviceCount(int* count) {
  if (const cudaError_t error = emulator::check_device(0)) return error;
  *count = world()->machine.gpus;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device) {
  if (const cudaError_t error = emulator::check_device(device)) return error;
  const emulator::Machine& machine = world()->machine;
  const cudaUUID_t uuid{{static_cast<char>(machine.first_gpu + device)}};
  *properties = {"CUDA emulator",         uuid,
                 machine.capability / 10, machine.capability % 10,
                 machine.multiprocessors, machine.block_threads,
                 world()->shared_bytes()};
  return cudaSuccess;
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr /*attribute*/, int device) {
  if (const cudaError_t error = emulator::check_device(device)) return error;
  *value = world()->machine.compute_mode;
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
  if (const cudaError_t error = emulator::check_device(device)) return error;
  emulator::current_device = device;
  return on_device([](Device& /*device*/) { return cudaSuccess; });
}

cudaError_t cudaFuncSetAttribute(const void* kernel, cudaFuncAttribute /*attribute*/, int bytes) {
  return on_device([&](Device& device) {
    if (bytes < 0 || static_cast<std::size_t>(bytes) > world()->shared_bytes()) return cudaErrorInvalidValue;
    device.shared_limits[kernel] = bytes;
    return cudaSuccess;
  });
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  return on_device([&](Device& device) {
    *free = device.memory.free_bytes();
    *total = device.memory.total_bytes();
    return cudaSuccess;
  });
}

cudaError_t cudaMalloc(void** memory, std::size_t bytes) {
  return on_device([&](Device& device) {
    *memory = device.memory.allocate(bytes);
    if (*memory == nullptr) return cudaErrorMemoryAllocation;
    ++device.usage.resources;
    return cudaSuccess;
  });
}

cudaError_t cudaFree(void* memory) {
  const auto release = [&](Device& device) {
    if (!device.memory.release(memory)) return cudaErrorInvalidValue;
    --device.usage.resources;
    return cudaSuccess;
  };
  return on_device(release, true);
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  return emulator::on_stream(stream, [&](Device& device) {
    const bool upload = kind == cudaMemcpyHostToDevice;
    if (!device.memory.holds(upload ? to : from, bytes) || device.memory.holds(upload ? from : to, 1))
      return cudaErrorInvalidValue;
    device.usage.copied_bytes += bytes;
    stream->queue.emplace_back([=] { std::memcpy(to, from, bytes); });
    return cudaSuccess;
  });
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned /*flags*/) {
  return emulator::create(stream);
}
cudaError_t cudaStreamSynchronize(cudaStream_t stream) { return emulator::run_until(stream, stream->end()); }
cudaError_t cudaStreamDestroy(cudaStream_t stream) { return emulator::destroy(stream); }

cudaError_t cudaEventCreateWithFlags(cudaEvent_t* event, unsigned /*flags*/) {
  return emulator::create(event);
}
cudaError_t cudaEventDestroy(cudaEvent_t event) { return emulator::destroy(event); }

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
  return emulator::on_stream(stream, [&](Device& device) {
    if (event->device != &device) return cudaErrorInvalidResourceHandle;
    *event = {&device, stream, stream->end()};
    return cudaSuccess;
  });
}

cudaError_t cudaEventSynchronize(cudaEvent_t event) {
  return event->stream == nullptr ? cudaSuccess : emulator::run_until(event->stream, event->position);
}

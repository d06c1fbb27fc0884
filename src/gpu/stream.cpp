#include "gpu/stream.hpp"

#include <cuda_runtime.h>
#include <fmt/format.h>

#include <algorithm>

namespace blockshop::gpu {
namespace {

std::string version_text(int version) { return fmt::format("{}.{}", version / 1000, version % 1000 / 10); }

int driver_version() {
  int driver = 0;
  return cudaDriverGetVersion(&driver) == cudaSuccess ? driver : 0;
}

std::string uuid_text(const cudaUUID_t& uuid) {
  std::string text;
  for (const char byte : uuid.bytes) text += fmt::format("{:02x}", static_cast<unsigned char>(byte));
  return text;
}

}  // namespace

Versions versions() {
  const int driver = driver_version();
  return {driver == 0 ? "" : version_text(driver), version_text(CUDART_VERSION)};
}

Inventory find_gpus() {
  const int driver = driver_version();
  if (driver == 0) return {{}, "no NVIDIA driver is installed"};
  int count = 0;
  const cudaError_t status = cudaGetDeviceCount(&count);
  if (status == cudaErrorInsufficientDriver) {
    return {{},
            fmt::format("the NVIDIA driver supports CUDA {}, and this build needs CUDA {}",
                        version_text(driver), version_text(CUDART_VERSION)),
            true};
  }
  if (status == cudaErrorNoDevice || (status == cudaSuccess && count == 0)) return {{}, "no GPU is visible"};
  if (status != cudaSuccess)
    return {{}, fmt::format("CUDA cannot start: {}", cudaGetErrorString(status)), true};

  const int oldest = oldest_capability();
  Inventory inventory;
  for (int index = 0; index < count; ++index) {
    cudaDeviceProp device{};
    int mode = cudaComputeModeDefault;  // CUDA 13 no longer has it among the properties.
    cudaError_t error = cudaGetDeviceProperties(&device, index);
    if (error == cudaSuccess) error = cudaDeviceGetAttribute(&mode, cudaDevAttrComputeMode, index);
    if (error != cudaSuccess) {
      inventory.why_none = fmt::format("GPU {} does not answer: {}", index, cudaGetErrorString(error));
    } else if (mode == cudaComputeModeProhibited) {
      inventory.why_none = fmt::format("GPU {} ({}) is in the compute mode that prohibits its use", index,
                                       std::string(device.name));
    } else if (10 * device.major + device.minor < oldest) {
      inventory.why_none =
          fmt::format("GPU {} ({}) has compute capability {}.{}, and this build needs {}.{}", index,
                      std::string(device.name), device.major, device.minor, oldest / 10, oldest % 10);
    } else {
      inventory.gpus.push_back({index, device.name, uuid_text(device.uuid),
                                fmt::format("{}.{}", device.major, device.minor), device.multiProcessorCount,
                                device.sharedMemPerBlockOptin, mode != cudaComputeModeDefault});
    }
  }
  inventory.is_fault = inventory.gpus.empty();
  if (!inventory.is_fault) inventory.why_none.clear();
  return inventory;
}

Stream::Stream(const Gpu& gpu) : gpu_(gpu) {
  try {
    activate();
    check(cudaStreamCreateWithFlags(&stream_, cudaStreamNonBlocking), "cudaStreamCreateWithFlags");
    check(cudaEventCreateWithFlags(&event_, cudaEventBlockingSync | cudaEventDisableTiming),
          "cudaEventCreateWithFlags");
  } catch (...) {
    release();
    throw;
  }
}

Stream::~Stream() { release(); }

// No result depends on these calls, and they fail on a device that has failed before, so errors are ignored.
void Stream::release() noexcept {
  cudaSetDevice(gpu_.index);
  if (stream_ != nullptr) cudaStreamSynchronize(stream_);
  for (void* memory : allocations_) cudaFree(memory);
  if (event_ != nullptr) cudaEventDestroy(event_);
  if (stream_ != nullptr) cudaStreamDestroy(stream_);
}

void Stream::fail(const std::string& cause) const {
  throw MachineError(fmt::format("GPU {} ({}): {}", gpu_.index, gpu_.name, cause));
}

void Stream::check(int status, const char* call) const {
  if (status != cudaSuccess)
    fail(fmt::format("{} in {}", cudaGetErrorString(static_cast<cudaError_t>(status)), call));
}

// CUDA keeps the current device per thread.
void Stream::activate() const { check(cudaSetDevice(gpu_.index), "cudaSetDevice"); }

Properties Stream::properties() {
  activate();
  cudaDeviceProp device{};
  check(cudaGetDeviceProperties(&device, gpu_.index), "cudaGetDeviceProperties");
  Properties properties{device.multiProcessorCount, device.maxThreadsPerBlock, device.sharedMemPerBlockOptin};
  std::size_t total_bytes = 0;
  check(cudaMemGetInfo(&properties.free_bytes, &total_bytes), "cudaMemGetInfo");
  return properties;
}

// The limit on shared memory belongs to the kernel, which other streams use too, so it is always set to the
// same value.
int Stream::prepare(const Launch& launch) {
  const auto most = static_cast<int>(properties().shared_bytes);
  check(cudaFuncSetAttribute(reinterpret_cast<const void*>(launch.kernel),
                             cudaFuncAttributeMaxDynamicSharedMemorySize, most),
        "cudaFuncSetAttribute");
  int blocks = 0;
  check(cudaOccupancyMaxActiveBlocksPerMultiprocessor(&blocks, launch.kernel, launch.threads,
                                                      launch.shared_bytes),
        "cudaOccupancyMaxActiveBlocksPerMultiprocessor");
  return blocks;
}

void* Stream::allocate_bytes(std::size_t bytes) {
  activate();
  allocations_.reserve(allocations_.size() + 1);
  void* memory = nullptr;
  check(cudaMalloc(&memory, std::max<std::size_t>(bytes, 1)), "cudaMalloc");
  allocations_.push_back(memory);
  return memory;
}

void Stream::copy(void* to, const void* from, std::size_t bytes, bool to_device) {
  activate();
  // A copy to or from pageable memory would spin until the kernels before it end.
  if (launched_) wait();
  if (bytes == 0) return;
  check(
      cudaMemcpyAsync(to, from, bytes, to_device ? cudaMemcpyHostToDevice : cudaMemcpyDeviceToHost, stream_),
      "cudaMemcpyAsync");
  check(cudaStreamSynchronize(stream_), "cudaStreamSynchronize");
}

void Stream::launch(const Launch& launch, Pool argument) {
  activate();
  void* arguments[] = {&argument};
  // Older toolkits, such as 12.4, take a const T*, from which no function type can be deduced.
  check(cudaLaunchKernel<void(Pool)>(launch.kernel, dim3(launch.blocks), dim3(launch.threads), arguments,
                                     launch.shared_bytes, stream_),
        "cudaLaunchKernel");
  launched_ = true;
}

// Waiting for an event sleeps, whereas cudaStreamSynchronize would spin and take a core from the search.
void Stream::wait() {
  check(cudaEventRecord(event_, stream_), "cudaEventRecord");
  check(cudaEventSynchronize(event_), "cudaEventSynchronize");
  launched_ = false;
}

}  // namespace blockshop::gpu

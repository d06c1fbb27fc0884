#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "gpu/devices.hpp"
#include "gpu/pool.hpp"

struct CUstream_st;
struct CUevent_st;

namespace blockshop::gpu {

struct Properties {
  int multiprocessors = 0;
  int block_threads = 0;
  std::size_t shared_bytes = 0;  ///< The most shared memory that one block may ask for.
  std::size_t free_bytes = 0;
};

struct Launch {
  Kernel kernel = nullptr;
  int blocks = 1;
  int threads = kWarpSize;
  std::size_t shared_bytes = 0;
};

/// A queue of work on one GPU, and the memory that it uses. Every call to CUDA is made and checked here, and
/// a failure throws MachineError. Any thread may use a stream, one at a time.
class Stream {
 public:
  explicit Stream(const Gpu& gpu);
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream();

  Properties properties();
  /// Lets the kernel use all the shared memory there is. Returns how many of these blocks a multiprocessor
  /// holds.
  int prepare(const Launch& launch);

  /// Allocates `arrays` arrays, one after the other, and returns the first. The memory is not initialised,
  /// and lives as long as the stream.
  template <typename T>
  std::span<T> allocate(std::size_t size, std::size_t arrays = 1) {
    return {static_cast<T*>(allocate_bytes(size * arrays * sizeof(T))), size};
  }

  /// Copies are complete on return, and so is all that was launched before them.
  template <typename T>
  void upload(T* to, const T* from, std::size_t count) {
    copy(to, from, count * sizeof(T), true);
  }
  template <typename T>
  void download(T* to, const T* from, std::size_t count) {
    copy(to, from, count * sizeof(T), false);
  }

  /// Like allocate(), with these values in each array.
  template <typename T>
  std::span<T> uploaded(std::span<const T> values, std::size_t arrays = 1) {
    std::vector<T> all;
    for (std::size_t array = 0; array < arrays; ++array) all.insert(all.end(), values.begin(), values.end());
    const std::span<T> first = allocate<T>(values.size(), arrays);
    upload(first.data(), all.data(), all.size());
    return first;
  }
  template <typename T>
  std::vector<T> downloaded(const T* from, std::size_t count) {
    std::vector<T> values(count);
    download(values.data(), from, count);
    return values;
  }

  void launch(const Launch& launch, Pool argument);

  /// Throws MachineError, naming the GPU.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  void check(int status, const char* call) const;
  void activate() const;
  void* allocate_bytes(std::size_t bytes);
  void copy(void* to, const void* from, std::size_t bytes, bool to_device);
  void wait();
  void release() noexcept;

  Gpu gpu_;
  CUstream_st* stream_ = nullptr;
  CUevent_st* event_ = nullptr;
  bool launched_ = false;
  std::vector<void*> allocations_;
};

}  // namespace blockshop::gpu

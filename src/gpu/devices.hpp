#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "blockshop/solve.hpp"
#include "model/graph/graph.hpp"
#include "search/evaluator.hpp"

// The whole of what the rest of the program knows about GPUs. It is implemented with CUDA, by the same
// source on the tests' emulator, and without any.
namespace blockshop::gpu {

struct Gpu {
  int index = 0;
  std::string name;
  std::string uuid;  ///< The same in every process, unlike the index.
  std::string capability;
  int multiprocessors = 0;
  std::size_t shared_bytes = 0;  ///< The most shared memory that one block may have.
  bool is_exclusive = false;     ///< In exclusive-process mode, in which only one process can use the GPU.
};

struct Inventory {
  std::vector<Gpu> gpus;
  std::string why_none;   ///< Set if there are no GPUs.
  bool is_fault = false;  ///< No GPU can be used, although the machine seems to have one.
};

/// The CUDA versions of the driver and of the build. Each is empty if absent.
struct Versions {
  std::string driver;
  std::string toolkit;
};

Versions versions();

/// Never throws, and is quick where there is no driver.
Inventory find_gpus();

struct GpuUse {
  static constexpr int kTaken = 0;  ///< As `sharers`: the GPU is exclusive, and another rank has it.

  Scheme scheme = Scheme::pesb;
  int sharers = 1;  ///< The number of ranks that use this GPU's memory.
  bool must_beat_a_core = false;
  /// For the self-test: tiny batches on many blocks, so that even a small tree is mostly stolen.
  bool provokes_steals = false;
};

/// Makes an evaluator for bounds up to `highest_bound`, and compares a few of its results with the cores'.
/// Throws MachineError if the device fails or disagrees. With `must_beat_a_core`, the evaluator also throws
/// once it proves slower than one core. The graph must outlive the evaluator.
std::unique_ptr<Evaluator> make_evaluator(const Graph& graph, Time highest_bound, const Gpu& gpu,
                                          const GpuUse& use = {});

/// Bounds at least this many random nodes on the GPU, with and without shared memory, and returns their
/// number. Throws MachineError if the device fails, or if one of them differs from the cores'.
std::uint64_t compare_nodes(const Graph& graph, Time bound, const Gpu& gpu, std::uint64_t nodes);

}  // namespace blockshop::gpu

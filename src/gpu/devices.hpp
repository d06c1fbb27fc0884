#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "blockshop/solve.hpp"
#include "model/graph.hpp"
#include "search/evaluator.hpp"

// The whole of what the rest of the program knows about GPUs. It has three implementations: CUDA, the same
// source on the tests' emulator, and none.
namespace blockshop::gpu {

struct Gpu {
  int index = 0;
  std::string name;
  std::string uuid;  ///< The same in every process, as the index is not.
};

struct Inventory {
  std::vector<Gpu> gpus;
  std::string why_none;   ///< Set if there are none.
  bool is_fault = false;  ///< There are none, although the machine seems to have one.
};

/// Never throws, and is quick where there is no driver.
Inventory find_gpus();

/// Makes a PESB or PEB evaluator for bounds up to `horizon`, and compares a few of its results with the
/// reference. Throws MachineError if the device fails or disagrees. `sharers` is the number of ranks that use
/// this GPU's memory. The graph must outlive the evaluator.
std::unique_ptr<Evaluator> make_evaluator(const Graph& graph, Time horizon, const Gpu& gpu, Scheme scheme,
                                          int sharers);

/// Bounds at least this many random nodes on the GPU, with and without shared memory, and returns their
/// number. Throws MachineError if the device fails, or if one of them differs in any way from the
/// reference's.
std::uint64_t compare_nodes(const Graph& graph, Time bound, const Gpu& gpu, std::uint64_t nodes);

}  // namespace blockshop::gpu

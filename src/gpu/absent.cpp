// Replaces the CUDA code in a build without the toolkit.
#include "gpu/devices.hpp"

namespace blockshop::gpu {

Versions versions() { return {}; }

Inventory find_gpus() { return {{}, "this build has no CUDA support"}; }

std::unique_ptr<Evaluator> make_evaluator(const Graph& /*graph*/, Time /*highest_bound*/, const Gpu& /*gpu*/,
                                          const GpuUse& /*use*/) {
  throw MachineError(find_gpus().why_none);
}

std::uint64_t compare_nodes(const Graph& /*graph*/, Time /*bound*/, const Gpu& /*gpu*/,
                            std::uint64_t /*nodes*/) {
  throw MachineError(find_gpus().why_none);
}

}  // namespace blockshop::gpu

#pragma once

#include <string>
#include <vector>

#include "gpu/devices.hpp"
#include "net/host.hpp"

namespace blockshop {

inline bool uses_gpus(Device device, Scheme scheme) {
  return device != Device::cpu && scheme != Scheme::sequential;
}

std::vector<std::string> uuids_of(const std::vector<gpu::Gpu>& gpus);

struct GpuShare {
  gpu::Gpu gpu;
  int sharers = 1;  ///< The number of ranks that use the GPU, or gpu::GpuUse::kTaken.
};

/// Which of the GPUs that it sees a rank uses. Every GPU of the host gets a rank, and every rank that sees
/// one gets a GPU. GPUs are told apart by UUID, because ranks may see different GPUs under the same numbers.
///
/// A GPU in exclusive-process mode gets one rank only. A rank that is left with none gets a share that is
/// marked as taken, so that its evaluator can say why it does not start.
std::vector<GpuShare> share_gpus(const std::vector<gpu::Gpu>& visible, const net::Host& host);

}  // namespace blockshop

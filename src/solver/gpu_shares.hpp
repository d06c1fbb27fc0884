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
  int sharers = 1;  ///< The ranks that use it.
};

/// Which of the GPUs that it sees a rank uses. Every GPU of the host gets a rank, and every rank that sees
/// one gets a GPU. They go by UUID, because each rank may see other GPUs under the same numbers.
std::vector<GpuShare> share_gpus(const std::vector<gpu::Gpu>& visible, const net::Host& host);

}  // namespace blockshop

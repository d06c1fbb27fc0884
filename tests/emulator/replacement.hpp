#pragma once

#include <cuda_runtime.h>

#include "emulator/machine.hpp"
#include "emulator/memory.hpp"

namespace emulator {

using Replacement = std::function<void(const Grid&, const Memory&, const Machine&)>;

/// From now on a launch of the kernel calls this, once for the whole grid. Call it before any launch.
void replace_kernel(const void* kernel, Replacement replacement);

}  // namespace emulator

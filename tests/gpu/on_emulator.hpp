#pragma once

#include "emulator/machine.hpp"
#include "gpu/on_gpu.hpp"

namespace blockshop::gpu {

/// For tests that install machines of their own.
class OnEmulator : public OnGpu {
 protected:
  void SetUp() override {
    GTEST_FLAG_SET(death_test_style, "threadsafe");
    OnGpu::SetUp();
  }

  void TearDown() override { emulator::install({}); }
};

}  // namespace blockshop::gpu

#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <random>

#include "gpu/audit.hpp"
#include "gpu/gpu_evaluator.hpp"
#include "helpers/ruled_shops.hpp"
#include "helpers/shops.hpp"

namespace blockshop::gpu {

#ifdef __SANITIZE_THREAD__
inline constexpr bool kUnderTsan = true;
#else
inline constexpr bool kUnderTsan = false;
#endif

/// How many of a test's random cases to run. The interpreter is slow, and only has to show that nvcc keeps
/// the meaning of source that the emulator tests in full.
inline int cases(int full) {
  if (kUnderTsan) return (full + 99) / 100;  // Every barrier wakes a block's worth of real threads.
  return testing::rounds(std::getenv("BLOCKSHOP_FEW_CASES") != nullptr ? (full + 3) / 4 : full);
}

/// The first GPU that the program finds, real or emulated.
class OnGpu : public ::testing::Test {
 protected:
  void SetUp() override {
    const Inventory inventory = find_gpus();
    if (inventory.gpus.empty()) GTEST_SKIP() << inventory.why_none;
    gpu_ = inventory.gpus.front();
  }

  Gpu gpu_;
};

/// Small enough that stacks wrap and fill, states are rebuilt, blocks steal and each variant is used.
inline PoolLimits random_limits(std::mt19937_64& random) {
  const auto one_of = [&](std::initializer_list<int> values) {
    return values.begin()[random() % values.size()];
  };
  return {.blocks = one_of({1, 2, 3}),
          .batch = one_of({1, 2, 5, 32}),
          .team = one_of({1, 2, 3}),
          .states = one_of({0, PoolLimits::kNone}),
          .spare_forks = one_of({0, 20, PoolLimits::kNone}),
          .shared_bytes = one_of({0, PoolLimits::kNone, PoolLimits::kNone}),
          .nodes_per_doubling = 0};
}

/// Explores to the end, and returns the best value below the bound, or the bound.
inline Time exhaust(Evaluator& evaluator, Time bound) {
  while (!evaluator.empty())
    if (const Slice slice = evaluator.explore(bound, ~std::uint64_t{0}); slice.best)
      bound = slice.best->value;
  return bound;
}

}  // namespace blockshop::gpu

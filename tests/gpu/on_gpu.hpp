#pragma once

#include <gtest/gtest.h>

#include <random>

#include "gpu/audit.hpp"
#include "gpu/gpu_evaluator.hpp"
#include "helpers/shops.hpp"

namespace blockshop::gpu {

#ifdef __SANITIZE_THREAD__
inline constexpr bool kUnderTsan = true;
#else
inline constexpr bool kUnderTsan = false;
#endif

/// Under ThreadSanitizer every barrier wakes a block's worth of real threads.
inline int cases(int full) { return kUnderTsan ? (full + 99) / 100 : testing::rounds(full); }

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

/// Small enough that rings wrap, states are rebuilt, threads stride and each placement is used.
inline PoolLimits random_limits(std::mt19937_64& random, const Graph& graph) {
  const auto one_of = [&](std::initializer_list<int> values) {
    return values.begin()[random() % values.size()];
  };
  const int times_only =
      kMeetingBytes + static_cast<int>(times_bytes({.events = graph.events()}, sizeof(int)));
  return {.batch = one_of({1, 2, 3, 5}),
          .states = one_of({1, 7, PoolLimits::kNone}),
          .spare_forks = one_of({0, 20, PoolLimits::kNone}),
          .block_threads = one_of({32, 64}),
          .shared_bytes = one_of({0, times_only, 2 * times_only, PoolLimits::kNone})};
}

/// Explores to the end, and returns the best makespan below the bound, or the bound.
inline Time exhaust(Evaluator& evaluator, Time bound) {
  while (!evaluator.empty())
    if (const Slice slice = evaluator.explore(bound, ~std::uint64_t{0}); slice.best)
      bound = slice.best->makespan;
  return bound;
}

}  // namespace blockshop::gpu

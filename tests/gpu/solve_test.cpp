#include "blockshop/solve.hpp"

#include "gpu/on_gpu.hpp"

namespace blockshop::gpu {
namespace {

using WholeSolve = OnGpu;

TEST_F(WholeSolve, OnTheGpuAloneAgreesWithTheSequentialSearch) {
  for (int seed = 0; seed < cases(12); ++seed) {
    const Instance instance = kUnderTsan ? generate(4, 3, 1) : generate(6, 4 + seed % 3, seed);
    Options options{.swaps = testing::kBothRules[seed % 2], .time_limit = {}, .threads = 1};
    options.scheme = Scheme::sequential;
    const Result expected = solve(instance, options);
    options.device = Device::cuda;
    options.scheme = seed % 4 < 2 ? Scheme::pesb : Scheme::peb;
    const Result result = solve(instance, options);
    EXPECT_TRUE(result.optimal());
    EXPECT_EQ(result.makespan, expected.makespan) << testing::describe(instance);
    EXPECT_GT(result.nodes, 0U);
    EXPECT_EQ(result.gpu_nodes, result.nodes);
  }
}

}  // namespace
}  // namespace blockshop::gpu

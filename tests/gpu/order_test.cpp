// No race decides a result, and the tests would notice one.
#include <cstdlib>
#include <sstream>

#include "gpu/on_emulator.hpp"

namespace blockshop::gpu {
namespace {

using ThreadOrder = OnEmulator;

TEST_F(ThreadOrder, LeavesABlocksTreeExactlyAsItIs) {
  const Graph graph(generate(8, 6, 2), Swaps::forbidden);
  const auto tree_on = [&](const emulator::Machine& machine, int batches) {
    emulator::install(machine);
    DevicePool pool(graph, graph.total_time(), gpu_, {.blocks = 1, .team = 2});
    std::vector<Subtree> root(1);
    pool.offer(root);
    Time bound = graph.total_time();
    for (int batch = 0; batch < batches; ++batch)
      if (const Slice slice = pool.run(1, bound, kWarpSize); slice.best) bound = slice.best->makespan;
    return std::pair(bound, pool.list(kMaxListedDecisions));
  };
  // The weights are first refreshed after more batches, and floats are added in any order.
  const auto first = tree_on({.seed = 1}, cases(30));
  EXPECT_FALSE(first.second.empty());
  EXPECT_EQ(tree_on({.seed = 2}, cases(30)), first);
  EXPECT_EQ(tree_on({.real_threads = 1}, 2), tree_on({}, 2));
}

std::vector<std::string> block_barriers() {
  std::vector<std::string> sites;
  for (const std::string file : {"team.cuh", "kernels.cu"}) {
    std::istringstream source(testing::file_content(testing::source_dir() / "src" / "gpu" / file));
    int number = 1;
    for (std::string line; std::getline(source, line); ++number)
      if (line.find("__syncthreads();") != std::string::npos)
        sites.push_back(file + ":" + std::to_string(number));
  }
  return sites;
}

/// Exits with 0 if nothing objects.
[[noreturn]] void search_without(const std::string& barrier, const Gpu& gpu) {
  emulator::install({.removed_barrier = barrier});
  try {
    const Graph graph(generate(4, 2, 2), Swaps::forbidden);
    DevicePool pool(graph, graph.total_time(), gpu, {.blocks = 1, .team = 2});
    std::vector<Subtree> root(1);
    pool.offer(root);
    pool.run(2, graph.total_time(), kWarpSize);
  } catch (const MachineError& error) {
    emulator::abort_with(error.what());
  }
  std::exit(0);
}

TEST_F(ThreadOrder, RemovingAnyBarrierOfABlockIsCaught) {
  if (!kUnderTsan) GTEST_SKIP() << "only ThreadSanitizer sees every race";
  EXPECT_EXIT(search_without("", gpu_), ::testing::ExitedWithCode(0), "");
  const std::vector<std::string> sites = block_barriers();
  EXPECT_GE(sites.size(), 6U);
  for (const std::string& site : sites)
    EXPECT_DEATH(search_without(site, gpu_), "data race|Assertion") << site;
}

}  // namespace
}  // namespace blockshop::gpu

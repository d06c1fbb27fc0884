// No race decides a result, and the tests would notice one.
#include <cstdio>
#include <cstdlib>
#include <sstream>

#include "gpu/on_emulator.hpp"

namespace blockshop::gpu {
namespace {

using ThreadOrder = OnEmulator;

TEST_F(ThreadOrder, LeavesTheTreeExactlyAsItIs) {
  const Graph graph(generate(8, 6, 2), Swaps::forbidden);
  const auto tree_on = [&](const emulator::Machine& machine) {
    emulator::install(machine);
    GpuEvaluator evaluator(graph, graph.total_time(), gpu_, {.batch = 5});
    evaluator.add({});
    Time bound = graph.total_time();
    for (std::uint64_t left = machine.block_threads == 32 ? 20 : 20 + cases(1000); left > 0;) {
      const Slice slice = evaluator.explore(bound, left);
      left = evaluator.empty() ? 0 : left - slice.nodes;
      if (slice.best) bound = slice.best->makespan;
    }
    return std::pair(bound, evaluator.open());
  };
  const auto first = tree_on({.seed = 1});
  EXPECT_FALSE(first.second.empty());
  EXPECT_EQ(tree_on({.seed = 2}), first);
  EXPECT_EQ(tree_on({.block_threads = 32, .real_threads = 1}), tree_on({.block_threads = 32}));
}

std::vector<std::string> plain_barriers() {
  std::vector<std::string> sites;
  for (const std::string file : {"block.cuh", "block_node.cuh", "kernels.cu"}) {
    std::istringstream source(testing::file_content(testing::source_dir() / "src" / "gpu" / file));
    int number = 1;
    for (std::string line; std::getline(source, line); ++number)
      if (line.find("__syncthreads();") != std::string::npos)
        sites.push_back(file + ":" + std::to_string(number));
  }
  return sites;
}

/// Exits with 0 if nothing objects.
[[noreturn]] void audit_without(const std::string& barrier, const Gpu& gpu) {
  emulator::install({.removed_barrier = barrier});
  try {
    const Graph graph(generate(8, 6, 2), Swaps::allowed);
    DevicePool pool(graph, graph.total_time(), gpu, {.batch = 2});
    AuditTally tally;
    audit(pool, {.bound = graph.total_time() / 2, .paths = 2, .rounds = kUnderTsan ? 2 : 20}, tally);
  } catch (const MachineError& error) {
    emulator::abort_with(error.what());
  }
  std::exit(0);
}

TEST_F(ThreadOrder, RemovingAnyPlainBarrierIsCaught) {
  EXPECT_EXIT(audit_without("", gpu_), ::testing::ExitedWithCode(0), "");
  const std::vector<std::string> sites = plain_barriers();
  EXPECT_GE(sites.size(), 6U);
  for (const std::string& site : sites)
    EXPECT_DEATH(audit_without(site, gpu_), kUnderTsan ? "data race" : "") << site;
}

}  // namespace
}  // namespace blockshop::gpu

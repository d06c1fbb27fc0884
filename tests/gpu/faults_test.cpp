#include "blockshop/solve.hpp"
#include "gpu/on_emulator.hpp"

namespace blockshop::gpu {
namespace {

using Faults = OnEmulator;
using Sizes = OnEmulator;

constexpr int kOutOfMemory = 2;

TEST_F(Faults, TheReasonForHavingNoGpuIsGiven) {
  const std::pair<emulator::Machine, const char*> machines[] = {
      {{.driver = 0}, "no NVIDIA driver is installed"},
      {{.driver = 12040}, "the NVIDIA driver supports CUDA 12.4, and this build needs CUDA 13.0"},
      {{.gpus = 0}, "no GPU is visible"},
      {{.capability = 61}, "GPU 0 (CUDA emulator) has compute capability 6.1, and this build needs 7.0"}};
  for (const auto& [machine, reason] : machines) {
    emulator::install(machine);
    EXPECT_TRUE(find_gpus().gpus.empty());
    EXPECT_EQ(find_gpus().why_none, reason);
  }
}

TEST_F(Faults, AV100IsAcceptedByKernelsCompiledForIt) {
  emulator::install({.capability = 70});
  EXPECT_EQ(find_gpus().gpus.size(), 1U);
}

TEST_F(Faults, EveryCallIsCheckedAndNothingLeaks) {
  const Graph graph(testing::shop("0:3 1:3 / 1:3 0:3 / 0:2"), Swaps::allowed);
  std::uint64_t calls = 0;
  const auto use_every_method = [&] {
    GpuEvaluator evaluator(graph, 15, gpu_, {.blocks = 1, .batch = 1});
    evaluator.add({});
    std::vector<Subtree> given;
    for (; given.empty(); given = evaluator.split()) evaluator.explore(15, 1);
    evaluator.open();
    evaluator.add(given.at(0));
    for (Time bound = 15; !evaluator.empty();)
      if (const Slice slice = evaluator.explore(bound, 1); slice.best) bound = slice.best->makespan;
    calls = emulator::usage().calls;
  };
  emulator::install({});
  use_every_method();
  const auto all_calls = static_cast<int>(calls);
  for (int call = 1; call <= all_calls; call += kUnderTsan ? 41 : 1) {
    emulator::install({.fail_call = call, .fail_once = 1});
    EXPECT_THROW(use_every_method(), MachineError) << "call " << call;
    EXPECT_EQ(emulator::usage().resources, 0) << "call " << call;
  }
}

TEST_F(Faults, AGpuThatMiscountsFailsItsAudit) {
  const Graph graph(generate(4, 4, 1), Swaps::allowed);
  for (const int miscount : {-1, 1}) {
    emulator::install({.miscount = miscount});
    EXPECT_THROW(make_evaluator(graph, graph.total_time(), gpu_), MachineError);
  }
}

TEST_F(Faults, TheCoresFinishWhatAFailedGpuLeaves) {
  const Instance instance = generate(9, 6, 4);
  Options options{.time_limit = {}, .threads = 1, .device = Device::cpu};
  const Time optimum = solve(instance, options).makespan;
  options.device = Device::cuda;
  for (int turn = 0; turn < cases(8); ++turn) {
    emulator::install({.fail_launch = 4 + turn, .error = turn % 2 == 0 ? kOutOfMemory : 719});
    std::string warnings;
    options.on_warning = [&](const std::string& warning) { warnings += warning; };
    const Result result = solve(instance, options);
    EXPECT_TRUE(result.optimal());
    EXPECT_EQ(result.makespan, optimum);
    EXPECT_LT(result.gpu_nodes, result.nodes);
    EXPECT_NE(warnings.find(turn % 2 == 0 ? "out of memory" : "launch failure"), std::string::npos)
        << warnings;
    EXPECT_EQ(emulator::usage().resources, 0);
  }
}

TEST_F(Sizes, FollowTheDevice) {
  const auto pool_on = [&](const emulator::Machine& machine, const char* shop, Time bound) {
    emulator::install(machine);
    const Graph graph(generate(shop), Swaps::allowed);
    const DevicePool pool(graph, bound, gpu_, {});
    return std::pair(pool.variant(), pool.sizing().launch);
  };
  EXPECT_EQ(pool_on({.shared_kib = 64}, "ta01", 2000).first, Variant::shared16);
  EXPECT_EQ(pool_on({.shared_kib = 48}, "ta01", 2000).first, Variant::global32);
  EXPECT_EQ(pool_on({.shared_kib = 163}, "ta01", 20000).first, Variant::shared32);
  EXPECT_EQ(pool_on({.shared_kib = 227}, "ta71", 20000).first, Variant::global32);
  EXPECT_EQ(pool_on({.multiprocessors = 5, .shared_kib = 163}, "ta01", 2000).second.blocks, 10);
  EXPECT_EQ(pool_on({}, "ta71", 20000).second.threads, 256);
  EXPECT_EQ(pool_on({.block_threads = 128}, "ta71", 20000).second.threads, 128);
  EXPECT_THROW(pool_on({.memory_kib = 1024}, "ta71", 20000), MachineError);
}

TEST_F(Sizes, AShopWhoseBatchesTakeLongIsLeftToTheCores) {
  Shop shop = generate(200, 1, 1).shop();
  shop.machines[0].clearance = 1;
  const Graph graph(Instance(shop), Swaps::allowed);
  try {
    make_evaluator(graph, graph.no_plan_value(), gpu_, {.must_beat_a_core = true});
    ADD_FAILURE() << "it was accepted";
  } catch (const MachineError& error) {
    EXPECT_TRUE(std::string(error.what()).ends_with("could outlast the time limit"));
  }
}

TEST_F(Sizes, OnlyCountersCrossTheBusWhileItBranches) {
  const Graph graph(generate(8, 6, 2), Swaps::allowed);
  DevicePool pool(graph, graph.total_time(), gpu_, {.blocks = 1, .batch = 2});
  std::vector<Subtree> root(1);
  pool.offer(root);
  pool.run(1, graph.total_time(), 1);
  const std::uint64_t before = emulator::usage().copied_bytes;
  EXPECT_GT(pool.run(4, graph.total_time(), 100).nodes, 4U);
  EXPECT_EQ(emulator::usage().copied_bytes - before, sizeof(int) + sizeof(Counters) + 2 * sizeof(StealSlot));
}

}  // namespace
}  // namespace blockshop::gpu

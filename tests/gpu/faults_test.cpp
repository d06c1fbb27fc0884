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
    GpuEvaluator evaluator(graph, 15, gpu_, {.batch = 1});
    evaluator.add({});
    evaluator.explore(15, 1);
    evaluator.open();
    evaluator.add(evaluator.split().at(0));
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
    EXPECT_THROW(make_evaluator(graph, graph.total_time(), gpu_, Scheme::pesb, 1), MachineError);
  }
}

TEST_F(Faults, TheCoresFinishWhatAFailedGpuLeaves) {
  const Instance instance = generate(7, 5, 4);
  Options options{.time_limit = {}, .threads = 1, .device = Device::cpu};
  const Time optimum = solve(instance, options).makespan;
  options.device = Device::cuda;
  for (int turn = 0; turn < cases(8); ++turn) {
    emulator::install({.fail_launch = 24 + 5 * turn, .error = turn % 2 == 0 ? kOutOfMemory : 719});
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
  const Graph graph(generate("ta71"), Swaps::allowed);
  const auto sizing_on = [&](const emulator::Machine& machine) {
    emulator::install(machine);
    return DevicePool(graph, 20000, gpu_, {.spare_forks = 0}).sizing();
  };
  EXPECT_EQ(sizing_on({.shared_kib = 163}).placement, Placement::all_shared);
  EXPECT_EQ(sizing_on({.shared_kib = 64}).placement, Placement::times_shared);
  EXPECT_EQ(sizing_on({.shared_kib = 48}).placement, Placement::all_global);
  EXPECT_EQ(sizing_on({.multiprocessors = 5}).capacity.batch, 5 * sizing_on({}).capacity.batch);
  EXPECT_LE(sizing_on({.block_threads = 128}).bounding.threads, 128);
  EXPECT_THROW(sizing_on({.memory_kib = 1024}), MachineError);
}

TEST_F(Sizes, AShopWithTooManyEventsIsRefused) {
  const Graph graph(generate(33, 1000, 1), Swaps::allowed);
  try {
    const DevicePool pool(graph, graph.total_time(), gpu_, {.batch = 1, .spare_forks = 0});
    ADD_FAILURE() << "it was accepted";
  } catch (const MachineError& error) {
    EXPECT_TRUE(std::string(error.what()).ends_with("33033 events, and the kernels take at most 32768"));
  }
}

TEST_F(Sizes, OnlyCountersCrossTheBusWhileItBranches) {
  const Graph graph(generate(8, 6, 2), Swaps::allowed);
  DevicePool pool(graph, graph.total_time(), gpu_, {.batch = 2});
  std::vector<Subtree> root(1);
  pool.push(root);
  const std::uint64_t before = emulator::usage().copied_bytes;
  EXPECT_EQ(pool.run(8, graph.total_time(), 100).nodes, 15U);
  EXPECT_EQ(emulator::usage().copied_bytes - before, 2 * sizeof(Counters));
}

}  // namespace
}  // namespace blockshop::gpu

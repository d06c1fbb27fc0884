// audit() throws unless each node's fate, rows and choice equal the cores' and, on a plain shop, the
// reference's.
#include "gpu/on_gpu.hpp"
#include "model/shop/limits.hpp"
#include "planner/planner.hpp"

namespace blockshop::gpu {
namespace {

using Nodes = OnGpu;

void expect_every_fate(const AuditTally& tally, unsigned shops) {
  EXPECT_GT(tally.nodes(), 0U);
  if (shops < 50) return;
  EXPECT_GT(tally.branched, shops);
  EXPECT_GT(tally.pruned, shops / 2);
  EXPECT_GT(tally.leaves, shops / 4);
}

void audit_random_shops(const Gpu& gpu, int shops, const testing::Shape& shape, int lane_bytes) {
  std::mt19937_64 random(shape.max_duration);
  AuditTally tally;
  int as_wide = 0;
  for (int index = 0; index < shops; ++index) {
    const Instance instance = testing::random_shop(random, shape);
    const Graph graph(instance, testing::kBothRules[index % 2]);
    SCOPED_TRACE(testing::describe(instance) + (graph.swaps() ? "with swaps" : "without swaps"));
    const Time bound = 1 + graph.total_time() / 4 * static_cast<Time>(2 + random() % 3);
    PoolLimits limits = random_limits(random);
    limits.batch = kWarpSize;
    DevicePool pool(graph, bound, gpu, limits);
    as_wide += lane_bytes_of(pool.variant()) == lane_bytes ? 1 : 0;
    ASSERT_NO_THROW(audit(pool, {.bound = bound, .seed = random()}, tally));
  }
  EXPECT_GE(as_wide, shops / 3);
  expect_every_fate(tally, shops);
}

TEST_F(Nodes, EqualTheReferenceOnRaggedShopsWithZerosAndRevisits) {
  audit_random_shops(gpu_, cases(300), {.max_jobs = 7, .max_machines = 5, .max_steps = 7}, 2);
}

TEST_F(Nodes, EqualTheReferenceOnLongHorizons) {
  audit_random_shops(gpu_, cases(60), {6, 4, 6, 10'000'000}, 4);
  audit_random_shops(gpu_, cases(60), {6, 4, 6, 10'000'000'000'000'000}, 8);
}

TEST_F(Nodes, EqualTheCoresUnderEveryRule) {
  std::mt19937_64 random(15);
  AuditTally tally;
  for (int index = 0; index < cases(240); ++index) {
    const testing::Case problem = testing::random_case(random, index % 40 == 39 ? 18 : 5, 3);
    SCOPED_TRACE(testing::describe(problem));
    const Graph graph = problem.graph();
    const Time bound = std::max<Time>(graph.no_plan_value() >> random() % 3, 1);
    DevicePool pool(graph, bound, gpu_,
                    {.blocks = 1, .shared_bytes = index % 3 == 0 ? 0 : PoolLimits::kNone});
    ASSERT_NO_THROW(audit(pool, {.bound = bound, .seed = random()}, tally));
  }
  expect_every_fate(tally, cases(240));
}

// Two nodes share a word, and one that dies must not disturb the other.
TEST_F(Nodes, EachWidthHoldsUpToItsLargestBound) {
  if (kUnderTsan) GTEST_SKIP() << "too slow under ThreadSanitizer";
  for (const Time largest : {16383, 1073741823}) {
    Shop shop = generate(6, 3, 1).shop();
    for (Job& job : shop.jobs)
      for (Step& step : job.steps) step.duration = step.duration * (largest / 560) + step.machine;
    const Graph graph(Instance(shop), Swaps::allowed);
    for (const Time bound : {largest, largest + 1}) {
      DevicePool pool(graph, bound, gpu_, {.blocks = 1});
      EXPECT_EQ(lane_bytes_of(pool.variant()), (largest == 16383 ? 2 : 4) * (bound == largest ? 1 : 2));
      AuditTally tally;
      for (int seed = 0; seed < cases(10); ++seed)
        audit(pool, {.bound = bound, .seed = tally.nodes()}, tally);
      EXPECT_GT(tally.branched, 0U);
      EXPECT_TRUE(tally.pruned > 0 || cases(10) < 10);
    }
  }
}

// A positive cycle that had to climb to the bound would take years here.
TEST_F(Nodes, AShortCycleUnderAHugeBoundIsFound) {
  const Graph graph(testing::shop("0:1 1:1 2:1 / 0:1 1:1 2:1 / 3:1000000000000000"), Swaps::allowed);
  GpuEvaluator evaluator(graph, kNoBound, gpu_, {.blocks = 1});
  evaluator.add({{{0, 3}, {1, 4}, {5, 2}}});
  EXPECT_EQ(exhaust(evaluator, kNoBound), kNoBound);
}

// Their paths do not all fit the host's steal slots at once.
TEST_F(Nodes, EqualTheReferenceFarDownALongDive) {
  if (kUnderTsan) GTEST_SKIP() << "too slow under ThreadSanitizer";
  const Graph graph(generate(12, 8, 1), Swaps::allowed);
  DevicePool pool(graph, graph.total_time(), gpu_, {.blocks = 1});
  AuditTally tally;
  for (int seed = 0; seed < cases(4); ++seed)
    audit(pool, {.bound = graph.total_time(), .seed = tally.nodes(), .max_depth = 256}, tally);
  EXPECT_GT(tally.branched, 20U);
}

// From 8 to 100 stays on a machine, which reaches every size of group, in shared and in global memory.
TEST_F(Nodes, EqualTheReferenceOnLargerShops) {
  if (kUnderTsan) GTEST_SKIP() << "too slow under ThreadSanitizer";
  const std::vector<std::pair<int, int>> all{{8, 4},  {10, 10}, {12, 4},  {14, 4}, {15, 15},
                                             {16, 3}, {20, 5},  {30, 20}, {100, 3}};
  int turn = 0;
  for (const auto& [jobs, machines] : all) {
    SCOPED_TRACE(jobs);
    const Graph graph(generate(jobs, machines, 1), testing::kBothRules[turn++ % 2]);
    const Time makespan = first_plan(graph).makespan;
    DevicePool pool(graph, makespan, gpu_, {.blocks = 1});
    AuditTally tally;
    for (int round = 0; round < cases(jobs < 30 ? 3 : 1); ++round)
      audit(pool, {.bound = makespan - round * makespan / 8, .seed = tally.nodes(), .max_depth = 100}, tally);
    EXPECT_GT(tally.branched, 5U);
  }
}

}  // namespace
}  // namespace blockshop::gpu

// audit() throws unless each node's fate, heads, tails, selection and children equal the reference's.
#include "gpu/on_gpu.hpp"
#include "model/limits.hpp"
#include "planner/planner.hpp"

namespace blockshop::gpu {
namespace {

using Nodes = OnGpu;

void audit_random_shops(const Gpu& gpu, int shops, const testing::Shape& shape, int clock_bytes) {
  std::mt19937_64 random(shape.max_duration);
  AuditTally tally;
  for (int index = 0; index < shops; ++index) {
    const Instance instance = testing::random_shop(random, shape);
    const Graph graph(instance, testing::kBothRules[index % 2]);
    SCOPED_TRACE(testing::describe(instance) + (graph.swaps() ? "with swaps" : "without swaps"));
    const Time bound = 1 + graph.total_time() / 4 * static_cast<Time>(2 + random() % 3);
    DevicePool pool(graph, clock_bytes == 4 ? bound : kNoBound, gpu, random_limits(random, graph));
    ASSERT_EQ(pool.sizing().clock_bytes, clock_bytes);
    const auto step = static_cast<Time>(random() % 2) * (bound / 50);
    ASSERT_NO_THROW(audit(pool, {.bound = bound, .seed = random(), .rounds = 10, .bound_step = step}, tally));
  }
  EXPECT_GT(tally.branched, 2U * shops);
  if (shops < 50) return;
  EXPECT_GT(tally.pruned, shops / 2U);
  EXPECT_GT(tally.leaves, shops / 4U);
}

TEST_F(Nodes, EqualTheReferenceOnRaggedShopsWithZerosAndRevisits) {
  audit_random_shops(gpu_, cases(600), {.max_jobs = 7, .max_machines = 5, .max_steps = 7}, 4);
}

// A positive cycle that had to climb to the bound would take years here.
TEST_F(Nodes, EqualTheReferenceOnLongHorizons) {
  audit_random_shops(gpu_, cases(200), {6, 4, 6, 10'000'000'000'000'000}, 8);
}

TEST_F(Nodes, ShortClocksHoldUpToTheirLargestBound) {
  const Graph graph(testing::shop("0:268435453 1:268435454 / 1:268435451 0:268435450 / 0:1 1:1"),
                    Swaps::allowed);
  const Time largest = DevicePool(graph, 0, gpu_, {.batch = 1}).sizing().largest_bound;
  for (const Time bound : {largest, largest + 1}) {
    DevicePool pool(graph, bound, gpu_, {.batch = 4});
    EXPECT_EQ(pool.sizing().clock_bytes, bound == largest ? 4 : 8);
    AuditTally tally;
    for (int seed = 0; seed < cases(20); ++seed) audit(pool, {.bound = bound, .seed = tally.nodes()}, tally);
    EXPECT_GT(tally.nodes(), 0U);
  }
}

TEST_F(Nodes, AShortCycleUnderAHugeBoundIsFound) {
  const Graph graph(testing::shop("0:1 1:1 2:1 / 0:1 1:1 2:1 / 3:1000000000000000"), Swaps::allowed);
  GpuEvaluator evaluator(graph, kNoBound, gpu_, {.batch = 1});
  evaluator.add({{{0, 3}, {1, 4}, {5, 2}}});
  EXPECT_EQ(evaluator.explore(kNoBound, 10).nodes, 1U);
  EXPECT_TRUE(evaluator.empty());
}

/// Under bounds at which immediate selection does much, and little.
AuditTally audit_shop(const Gpu& gpu, const Graph& graph, std::uint64_t nodes,
                      Placement* placement = nullptr) {
  const Time makespan = first_plan(graph).makespan;
  DevicePool pool(graph, makespan, gpu, {.batch = 4, .block_threads = kUnderTsan ? 64 : PoolLimits::kNone});
  if (placement != nullptr) *placement = pool.sizing().placement;
  const Time shortest = pool.tables().longest_job;
  AuditTally tally;
  for (int turn = 0; tally.nodes() < nodes; ++turn) {
    const Time bound = shortest + ((makespan - shortest) >> turn % 4);
    audit(
        pool,
        {.bound = bound, .seed = tally.nodes(), .paths = 2, .max_depth = 2000, .rounds = kUnderTsan ? 2 : 8},
        tally);
  }
  return tally;
}

TEST_F(Nodes, EqualTheReferenceOnThePapersSizesAnd100x20) {
  const std::vector<const char*> all{"ta01", "ta11", "ta21", "ta31", "ta41", "ta51", "ta61", "ta71"};
  for (const char* name : kUnderTsan ? std::vector{"ta01"} : all) {
    for (const Swaps swaps : testing::kBothRules) {
      SCOPED_TRACE(name);
      const AuditTally tally = audit_shop(gpu_, Graph(generate(name), swaps), cases(150));
      if (cases(150) < 150) continue;
      EXPECT_GT(tally.branched, 50U);
      EXPECT_GT(tally.pruned, 0U);
    }
  }
}

// ThreadSanitizer meets the same placements on small shops.
TEST_F(Nodes, EqualTheReferenceWhenSharedMemoryIsTooSmall) {
  Placement placement = Placement::all_shared;
  const Graph graph(generate(300, 10, 1), Swaps::forbidden);
  audit_shop(gpu_, graph, kUnderTsan ? 0 : cases(30), &placement);
  EXPECT_NE(placement, Placement::all_shared);
}

}  // namespace
}  // namespace blockshop::gpu

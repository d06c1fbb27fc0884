#include <algorithm>

#include "gpu/on_gpu.hpp"
#include "helpers/enumerate.hpp"
#include "search/lanes/lane_evaluator.hpp"

namespace blockshop::gpu {
namespace {

using Search = OnGpu;

TEST_F(Search, BothSchemesReachTheKnownOptima) {
  int turn = 0;
  for (const testing::KnownShop& known : testing::known_shops()) {
    for (const Swaps swaps : testing::kBothRules) {
      for (const Scheme scheme : {Scheme::pesb, Scheme::peb}) {
        if (kUnderTsan && turn++ % 15 != 0) continue;
        const Graph graph(testing::shop(known.text), swaps);
        const auto evaluator = make_evaluator(graph, graph.total_time() + 1, gpu_, {scheme});
        evaluator->add({});
        EXPECT_EQ(exhaust(*evaluator, graph.total_time() + 1) * graph.clock().step, known.optimum(swaps))
            << known.name;
      }
    }
  }
}

/// Subtrees are stolen and given back, and the search restarts from its own listing, all at random.
void expect_optimum_despite_thefts(const testing::Case& problem, const Gpu& gpu, std::mt19937_64& random) {
  SCOPED_TRACE(testing::describe(problem));
  const Graph graph = problem.graph();
  Time bound = graph.no_plan_value();
  std::optional<Time> best;
  GpuEvaluator evaluator(graph, bound, gpu, random_limits(random));
  std::vector<Subtree> outside(1);
  while (!evaluator.empty() || !outside.empty()) {
    if (evaluator.empty() || random() % 4 == 0)
      for (const Subtree& subtree : std::exchange(outside, {})) evaluator.add(subtree);
    const std::uint64_t allowed = 1 + random() % 40;
    const Slice slice = evaluator.explore(bound, allowed);
    ASSERT_LE(slice.nodes, allowed);
    if (slice.best) {
      ASSERT_LT(slice.best->value, bound);
      ASSERT_EQ(testing::fault_of(problem, to_plan(problem.instance, graph, *slice.best)), std::nullopt);
      bound = slice.best->value;
      best = bound * graph.clock().step;
    }
    if (evaluator.empty() || random() % 2 == 0) continue;
    const bool restarts = random() % 3 == 0;
    for (Subtree& subtree : restarts ? evaluator.open() : evaluator.split())
      outside.push_back(std::move(subtree));
    ASSERT_FALSE(evaluator.empty());
    if (restarts) evaluator.clear();
  }
  const std::optional<Plan> plan = testing::enumerate_best(problem);
  EXPECT_EQ(best, plan ? std::optional(value_of(problem.instance, *plan, problem.objective)) : std::nullopt);
}

TEST_F(Search, MatchesEnumerationWhateverIsStolenOrListed) {
  std::mt19937_64 random(7);
  for (int index = 0; index < cases(200) && !HasFailure(); ++index)
    expect_optimum_despite_thefts({testing::random_shop(random, {4, 3, 3}), testing::kBothRules[index % 2]},
                                  gpu_, random);
}

TEST_F(Search, MatchesEnumerationUnderEveryRule) {
  std::mt19937_64 random(8);
  for (int index = 0; index < cases(400) && !HasFailure(); ++index) {
    const testing::Case problem = testing::random_case(random, 3, 3);
    const std::optional<Plan> plan = index % 4 == 3 ? testing::enumerate_best(problem) : std::nullopt;
    expect_optimum_despite_thefts(plan ? testing::replanned(random, problem, *plan) : problem, gpu_, random);
  }
}

TEST_F(Search, BlocksThatStealFromEachOtherProveWhatACoreDoes) {
  std::mt19937_64 random(9);
  int shared_out = 0;
  for (int index = 0; index < cases(12); ++index) {
    const Graph graph(kUnderTsan ? generate(4, 3, 1) : generate(7, 4, index), testing::kBothRules[index % 2]);
    PoolLimits limits = random_limits(random);
    limits.blocks = 4;
    limits.batch = kUnderTsan ? 1 : 4 << index % 4;
    Time bound = graph.no_plan_value();
    GpuEvaluator evaluator(graph, bound, gpu_, limits);
    const auto core = make_lane_evaluator(graph, bound);
    core->add({});
    const Time optimum = exhaust(*core, bound);
    int most_busy = 0;
    for (evaluator.add({}); !evaluator.empty();
         most_busy = std::max(most_busy, evaluator.pool().busy_blocks()))
      if (const Slice slice = evaluator.explore(bound, ~std::uint64_t{0}); slice.best)
        bound = slice.best->value;
    EXPECT_EQ(bound, optimum);
    shared_out += most_busy > 1 ? 1 : 0;
  }
  EXPECT_GT(shared_out, cases(12) / 2);
}

// The stack outgrows its states on the way down, and the nodes beneath them are rebuilt from their paths.
TEST_F(Search, NodesWhoseStatesAreLostAreBoundedAsWell) {
  const Graph graph(generate(kUnderTsan ? 4 : 8, 5, 3), Swaps::allowed);
  const auto core = make_lane_evaluator(graph, graph.no_plan_value());
  core->add({});
  GpuEvaluator evaluator(graph, graph.no_plan_value(), gpu_, {.blocks = 1, .states = 0});
  evaluator.add({});
  while (!kUnderTsan && evaluator.pool().size() < 3 * evaluator.pool().sizing().capacity.states)
    ASSERT_FALSE(evaluator.explore(graph.no_plan_value(), kWarpSize).best);
  EXPECT_EQ(exhaust(evaluator, graph.no_plan_value()), exhaust(*core, graph.no_plan_value()));
}

TEST_F(Search, AStolenSubtreeLeavesThePoolAndTheOthersStay) {
  const Graph graph(generate(6, 4, 3), Swaps::allowed);
  GpuEvaluator evaluator(graph, graph.total_time(), gpu_, {.blocks = 1, .batch = 4});
  evaluator.add({});
  while (evaluator.pool().size() < 16) evaluator.explore(graph.total_time(), 4);
  const std::vector<Subtree> before = evaluator.open();
  std::vector<Subtree> after = evaluator.split();
  ASSERT_FALSE(after.empty());
  for (const Subtree& subtree : evaluator.open()) after.push_back(subtree);
  EXPECT_EQ(after, before);
}

TEST_F(Search, AListingThatMustBeShortStillCoversEveryNode) {
  const Graph graph(generate(6, 4, 3), Swaps::allowed);
  GpuEvaluator evaluator(graph, graph.total_time(), gpu_, {.blocks = 1, .batch = 4});
  evaluator.add({});
  while (evaluator.pool().size() < 20) evaluator.explore(graph.total_time(), 4);
  const std::vector<Subtree> all = evaluator.open();
  for (const std::size_t most : {0, 2, 10, 40}) {
    const std::vector<Subtree> cover = evaluator.pool().list(most);
    EXPECT_LT(cover.size(), all.size());
    for (const Subtree& node : all) {
      const auto covers = [&](const Subtree& ancestor) {
        return ancestor.path.size() <= node.path.size() && ancestor.bound <= node.bound &&
               std::equal(ancestor.path.begin(), ancestor.path.end(), node.path.begin());
      };
      EXPECT_TRUE(std::ranges::any_of(cover, covers));
    }
  }
}

TEST_F(Search, PebBoundsOneNodeAtATime) {
  if (kUnderTsan) GTEST_SKIP() << "too slow under ThreadSanitizer";
  const Graph graph(generate(5, 3, 1), Swaps::allowed);
  const auto batch_of = [&](Scheme scheme) {
    const auto evaluator = make_evaluator(graph, graph.total_time(), gpu_, {scheme});
    const Sizing& sizing = dynamic_cast<GpuEvaluator&>(*evaluator).pool().sizing();
    return sizing.launch.blocks * sizing.capacity.batch;
  };
  EXPECT_EQ(batch_of(Scheme::peb), 1);
  EXPECT_GT(batch_of(Scheme::pesb), 1);
}

}  // namespace
}  // namespace blockshop::gpu

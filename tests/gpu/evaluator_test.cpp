#include <algorithm>

#include "gpu/on_gpu.hpp"
#include "helpers/enumerate.hpp"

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
        const auto evaluator = make_evaluator(graph, graph.total_time() + 1, gpu_, scheme, 1);
        evaluator->add({});
        EXPECT_EQ(exhaust(*evaluator, graph.total_time() + 1) * graph.unit(), known.optimum(swaps))
            << known.name;
      }
    }
  }
}

// Subtrees are stolen and given back, and the search restarts from its own listing, all at random.
TEST_F(Search, MatchesEnumerationWhateverIsStolenOrListed) {
  std::mt19937_64 random(7);
  for (int index = 0; index < cases(400); ++index) {
    const Instance instance = testing::random_shop(random);
    const Swaps swaps = testing::kBothRules[index % 2];
    SCOPED_TRACE(testing::describe(instance));
    const Graph graph(instance, swaps);
    Time bound = graph.total_time() + 1;
    GpuEvaluator evaluator(graph, bound, gpu_, random_limits(random, graph));
    std::vector<Subtree> outside(1);
    while (!evaluator.empty() || !outside.empty()) {
      if (evaluator.empty() || random() % 4 == 0)
        for (const Subtree& subtree : std::exchange(outside, {})) evaluator.add(subtree);
      const std::uint64_t allowed = 1 + random() % 6;
      const Slice slice = evaluator.explore(bound, allowed);
      ASSERT_LE(slice.nodes, allowed);
      if (slice.best) {
        ASSERT_LT(slice.best->makespan, bound);
        ASSERT_EQ(verify(instance, to_plan(instance, graph, *slice.best), swaps), std::nullopt);
        bound = slice.best->makespan;
      }
      if (evaluator.empty() || random() % 2 == 0) continue;
      const bool restarts = random() % 3 == 0;
      for (Subtree& subtree : restarts ? evaluator.open() : evaluator.split())
        outside.push_back(std::move(subtree));
      ASSERT_FALSE(evaluator.empty());
      if (restarts) evaluator.clear();
    }
    ASSERT_EQ(bound * graph.unit(), testing::enumerate_best(instance, swaps).makespan());
  }
}

TEST_F(Search, AStolenSubtreeLeavesThePoolAndTheOthersStay) {
  const Graph graph(generate(6, 4, 3), Swaps::allowed);
  GpuEvaluator evaluator(graph, graph.total_time(), gpu_, {.batch = 4});
  evaluator.add({});
  while (evaluator.pool().size() < 12) evaluator.explore(graph.total_time(), 4);
  const std::vector<Subtree> before = evaluator.open();
  std::vector<Subtree> after = evaluator.split();
  ASSERT_FALSE(after.empty());
  for (const Subtree& subtree : evaluator.open()) after.push_back(subtree);
  EXPECT_EQ(after, before);
}

TEST_F(Search, AListingThatMustBeShortStillCoversEveryNodeOnce) {
  const Graph graph(generate(6, 4, 3), Swaps::allowed);
  GpuEvaluator evaluator(graph, graph.total_time(), gpu_, {.batch = 4});
  evaluator.add({});
  while (evaluator.pool().size() < 20) evaluator.explore(graph.total_time(), 4);
  const std::vector<Subtree> all = evaluator.open();
  for (const std::size_t most : {0, 2, 10, 40, 100}) {
    const std::vector<Subtree> cover = evaluator.pool().list(most);
    std::size_t decisions = 0;
    for (const Subtree& subtree : cover) decisions += subtree.path.size();
    EXPECT_LE(decisions, most);
    for (const Subtree& node : all) {
      const auto covers = [&](const Subtree& ancestor) {
        return ancestor.path.size() <= node.path.size() && ancestor.bound <= node.bound &&
               std::equal(ancestor.path.begin(), ancestor.path.end(), node.path.begin());
      };
      EXPECT_EQ(std::count_if(cover.begin(), cover.end(), covers), 1);
    }
  }
}

TEST_F(Search, PebBoundsOneNodeARound) {
  const Graph graph(generate(5, 3, 1), Swaps::allowed);
  const auto batch_of = [&](Scheme scheme) {
    const auto evaluator = make_evaluator(graph, graph.total_time(), gpu_, scheme, 1);
    return dynamic_cast<GpuEvaluator&>(*evaluator).pool().sizing().bounding.blocks;
  };
  EXPECT_EQ(batch_of(Scheme::peb), 1);
  EXPECT_GT(batch_of(Scheme::pesb), 1);
}

}  // namespace
}  // namespace blockshop::gpu

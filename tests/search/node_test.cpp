#include "search/node.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "helpers/enumerate.hpp"
#include "helpers/shops.hpp"
#include "model/shop/limits.hpp"
#include "search/exact_heads.hpp"
#include "search/lanes/implications.hpp"
#include "search/path_store.hpp"
#include "search/paths.hpp"
#include "search/root_bound.hpp"

namespace blockshop::testing {

TEST(IncrementalNode, NeverDiscardsAKnownOptimalPlan) {
  std::mt19937_64 random(4);
  for (int round = 0; round < rounds(2000); ++round) {
    const Instance instance = random_shop(random);
    const Swaps swaps = kBothRules[round % 2];
    const Graph graph(instance, swaps);
    const Schedule optimal = to_schedule(graph, enumerate_best(instance, swaps));
    ASSERT_LE(root_bound(graph), optimal.makespan) << describe(instance);
    Path path = decisions_of(graph, optimal);
    std::shuffle(path.begin(), path.end(), random);
    IncrementalNode node(graph);
    for (const Decision next : path) {
      ASSERT_TRUE(node.select(next, optimal.makespan + 1) && node.settle(optimal.makespan + 1))
          << describe(instance);
      for (const Decision any : path) ASSERT_FALSE(node.is_selected(any.reversed())) << describe(instance);
    }
    ASSERT_EQ(node.complete(optimal.makespan + 1).plan.value().makespan, optimal.makespan)
        << describe(instance);
  }
}

TEST(IncrementalNode, FindsTheSameHeadsAndCyclesAsTheComponentMethod) {
  std::mt19937_64 random(5);
  for (int round = 0; round < rounds(5000); ++round) {
    const Instance instance = random_shop(random, {6, 4, 5, 1'000'000'000});
    const Graph graph(instance, kBothRules[round % 2]);
    const Path path = random_path(graph, random, 12);
    const auto node = settled_node<IncrementalNode>(graph, path, kNoBound);
    const LeastGaps gaps(graph);
    ExactHeads exact(graph, gaps);
    const bool is_possible = exact.run([&](Decision d) { return std::ranges::count(path, d) > 0; });
    ASSERT_EQ(node.has_value(), is_possible) << describe(instance);
    for (int event = 0; node && event < graph.events(); ++event)
      ASSERT_EQ(node->head(event), exact.heads()[event]);
  }
}

TEST(Implications, HoldBecauseTheirReverseIsACycle) {
  std::mt19937_64 random(6);
  int seen = 0;
  for (int round = 0; round < rounds(3000); ++round) {
    const Instance instance = random_shop(random, {2, 4, 6, 9});
    const Graph graph(instance, kBothRules[round % 2]);
    if (graph.jobs() < 2) continue;
    for (const auto [given, forced] : implications(graph, 0, 1)) {
      ASSERT_FALSE(settled_node(graph, {given, forced.reversed()}, kNoBound)) << describe(instance);
      ++seen;
    }
  }
  EXPECT_GT(seen, 100);
}

TEST(RootBound, AddsTheShortestHeadAndTailToALoad) {
  EXPECT_EQ(root_bound(Graph(shop("0:2 2:5 3:1 / 1:3 2:5 4:4"), Swaps::allowed)), 13);
}

TEST(PathStore, ListsAncestorsWhenThePathsAreTooLong) {
  PathStore store;
  const PathStore::Id shallow = store.insert({{1, 0}});
  const PathStore::Id fork = store.insert({{0, 1}, {2, 3}});
  const std::vector<PathStore::Open> open{
      {shallow, 4}, {store.extend(fork, {4, 5}), 9}, {store.extend(fork, {5, 4}), 7}};
  EXPECT_EQ(store.cover(open, 7).size(), 3);
  EXPECT_EQ(store.cover(open, 6), (std::vector<Subtree>{{{{1, 0}}, 4}, {{{0, 1}, {2, 3}}, 7}}));
  EXPECT_EQ(store.cover(open, 0), (std::vector<Subtree>{{{}, 4}}));
}

}  // namespace blockshop::testing

#include <gtest/gtest.h>

#include "helpers/shops.hpp"
#include "search/line/line_evaluator.hpp"
#include "search/paths.hpp"
#include "search/sequential.hpp"
#include "search/symmetry.hpp"

namespace blockshop::testing {
namespace {

auto line_evaluator(const Graph& graph) { return make_line_evaluator(std::make_shared<TailTable>(graph)); }

}  // namespace

TEST(Line, OnlyWhereNoJobCanOvertake) {
  const auto keeps = [](const char* text, Swaps swaps) {
    return keeps_one_job_order(Graph(shop(text), swaps));
  };
  EXPECT_TRUE(keeps("2:1 0:0 1:3 / 2:4 0:1 0:2 1:0", Swaps::allowed));
  EXPECT_FALSE(keeps("0:1 1:1 2:1 / 0:1 2:1", Swaps::allowed));
  EXPECT_FALSE(keeps("0:1 1:1 / 1:1 0:1", Swaps::allowed));
  EXPECT_FALSE(keeps("0:1 1:1 0:1 / 0:1 1:1 0:1", Swaps::allowed));
  // The second job passes the first by a swap, and no one order is as good.
  const char* passing = "0:1 1:5 2:5 3:1 / 0:5 1:0 2:0 3:5";
  EXPECT_FALSE(keeps(passing, Swaps::allowed));
  EXPECT_TRUE(keeps(passing, Swaps::forbidden));
  const Graph graph(shop(passing), Swaps::allowed);
  EXPECT_EQ(search(*make_sequential_evaluator(graph), 100), 12);
  EXPECT_EQ(search(*line_evaluator(graph), 100), 17);
}

TEST(Line, EqualsTheSequentialSearchInAnySubtree) {
  std::mt19937_64 random(3);
  int compared = 0;
  for (int round = 0; round < rounds(3000); ++round) {
    const Time longest = std::array<Time, 3>{9, 99, 1'000'000'000'000}[round % 3];
    const Instance instance = random_line(random, 1 + round % 7, 2 + static_cast<int>(random() % 4), longest);
    const Graph graph(instance, kBothRules[round % 2]);
    if (!TailTable::suits(graph)) continue;
    const Subtree subtree{random_path(graph, random, 5)};
    const Time bound = graph.total_time() + 1;
    ASSERT_EQ(search(*line_evaluator(graph), bound, subtree),
              search(*make_sequential_evaluator(graph), bound, subtree))
        << describe(instance);
    ++compared;
  }
  EXPECT_GT(compared, rounds(2400));
}

TEST(Line, ItsSubtreesHoldAllThatIsLeftForAnyEvaluator) {
  std::mt19937_64 random(4);
  for (int round = 0; round < rounds(600); ++round) {
    const Instance instance = random_line(random, 7, 3, 50);
    const Graph graph(instance, Swaps::forbidden);
    const Time optimum = search(*make_sequential_evaluator(graph), graph.total_time() + 1);
    Time bound = optimum + 1;
    const auto line = line_evaluator(graph);
    for (std::vector left{whole_tree(graph)}; !left.empty();) {
      const Subtree subtree = left.back();
      left.pop_back();
      if (subtree.bound >= bound) continue;
      if (random() % 8 == 0) {
        bound = search(*make_sequential_evaluator(graph), bound, subtree);
        continue;
      }
      line->add(subtree);
      if (const Slice slice = line->explore(bound, 9 + random() % 9); slice.best)
        bound = slice.best->makespan;
      for (const std::vector<Subtree>& part : {line->split(), line->open()})
        left.insert(left.end(), part.begin(), part.end());
      line->clear();
    }
    ASSERT_EQ(bound, optimum) << describe(instance);
  }
}

TEST(Line, EstimatesTheNodesLeft) {
  std::mt19937_64 random(5);
  const Graph graph(random_line(random, 13, 6, 99), Swaps::forbidden);
  const auto line = line_evaluator(graph);
  const Time optimum = search(*line, graph.total_time() + 1);
  line->add({});
  constexpr int kDives = 100;
  double estimate = 0;
  for (int dive = 0; dive < kDives; ++dive) estimate += line->estimate(optimum, random).nodes / kDives;
  double nodes = 0;
  while (!line->empty()) nodes += static_cast<double>(line->explore(optimum, kAnyNodes).nodes);
  EXPECT_GT(nodes, 1000);
  EXPECT_NEAR(estimate / nodes, 1, 0.25);
}

}  // namespace blockshop::testing

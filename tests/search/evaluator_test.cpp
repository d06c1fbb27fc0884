#include <gtest/gtest.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "helpers/enumerate.hpp"
#include "helpers/shops.hpp"
#include "search/lanes/lane_evaluator.hpp"
#include "search/paths.hpp"
#include "search/root_bound.hpp"
#include "search/sequential.hpp"

namespace blockshop::testing {
namespace {

Time lane_optimum(const Instance& instance, Swaps swaps, const LaneOptions& options = {}) {
  const Graph graph(instance, swaps);
  const Time bound = graph.total_time() + 1;
  return search(*make_lane_evaluator(graph, bound, options), bound) * graph.clock().step;
}

Time sequential_optimum(const Instance& instance, Swaps swaps, std::size_t pool_bytes = kDefaultPoolBytes) {
  const Graph graph(instance, swaps);
  return search(*make_sequential_evaluator(graph, pool_bytes), graph.total_time() + 1) * graph.clock().step;
}

std::vector<std::vector<Step>> routes_of(const Instance& instance) {
  std::vector<std::vector<Step>> routes;
  for (const Job& job : instance.jobs()) routes.push_back(job.steps);
  return routes;
}

}  // namespace

#ifdef __aarch64__
TEST(Evaluators, RunOnNeon) { EXPECT_TRUE(lane_targets().front().starts_with("NEON")); }
#endif

TEST(Evaluators, MatchEnumerationOnEveryTargetAndWidth) {
  std::mt19937_64 random(8);
  for (int round = 0; round < rounds(3000); ++round) {
    const Instance instance = random_shop(random);
    const Swaps swaps = kBothRules[round % 2];
    const Time optimum = enumerate_best(instance, swaps).makespan();
    ASSERT_EQ(sequential_optimum(instance, swaps), optimum) << describe(instance);
    for (const std::string& target : lane_targets())
      for (const int bytes : {2, 4, 8})
        ASSERT_EQ(lane_optimum(instance, swaps, {target, bytes}), optimum)
            << target << bytes << describe(instance);
  }
}

TEST(Evaluators, AgreeOnLargerShopsAlsoWithoutRoomForNodes) {
  std::mt19937_64 random(9);
  const std::vector<std::string> targets = lane_targets();
  for (int round = 0; round < rounds(200); ++round) {
    const Instance instance = round % 3 == 0 ? generate(6, 5, round) : random_shop(random, {6, 5, 5, 99});
    const Swaps swaps = kBothRules[round % 2];
    const Time optimum = sequential_optimum(instance, swaps);
    const std::string& target = targets[round / 2 % targets.size()];
    ASSERT_EQ(sequential_optimum(instance, swaps, 0), optimum) << describe(instance);
    ASSERT_EQ(lane_optimum(instance, swaps, {.target = target}), optimum) << describe(instance);
    ASSERT_EQ(lane_optimum(instance, swaps, {.target = target, .pool_bytes = 0}), optimum)
        << describe(instance);
    ASSERT_EQ(lane_optimum(instance, swaps, {.max_batch = 1}), optimum) << describe(instance);
  }
}

// Edge finding acts only where one machine alone nearly sets the makespan.
TEST(Lanes, KeepTheOptimumOfShopsWithABottleneck) {
  std::mt19937_64 random(16);
  const std::vector<std::string> targets = lane_targets();
  for (int round = 0; round < rounds(600); ++round) {
    auto routes = routes_of(random_shop(random, {7, 4, 4, 30}));
    for (auto& route : routes)
      for (Step& step : route) step.duration *= step.machine == 0 ? 2 + round % 3 : 1;
    const Instance instance(routes);
    const Swaps swaps = kBothRules[round % 2];
    const LaneOptions options{targets[round / 2 % targets.size()], 2 << round / 8 % 3};
    ASSERT_EQ(lane_optimum(instance, swaps, options), sequential_optimum(instance, swaps))
        << describe(instance);
  }
}

TEST(Lanes, RefuteAtTheRootWhatOneMachineCannotHold) {
  const Graph graph(generate(20, 3, 1), Swaps::allowed);
  const Time bound = root_bound(graph);
  const auto lanes = make_lane_evaluator(graph, bound);
  lanes->add({});
  EXPECT_EQ(lanes->explore(bound, 100).nodes, 1U);
  EXPECT_TRUE(lanes->empty());
}

TEST(Lanes, KeepTheOptimumUnderRelabellingReversalAndScaling) {
  std::mt19937_64 random(10);
  for (int round = 0; round < rounds(100); ++round) {
    const Instance instance = random_shop(random, {6, 5, 6, 99});
    const Swaps swaps = kBothRules[round % 2];
    const Time optimum = lane_optimum(instance, swaps);
    auto routes = routes_of(instance);
    std::vector<int> names(instance.machines().size());
    std::iota(names.begin(), names.end(), 0);
    std::shuffle(names.begin(), names.end(), random);
    std::shuffle(routes.begin(), routes.end(), random);
    for (auto& route : routes)
      for (Step& step : route) step.machine = names[step.machine];
    ASSERT_EQ(lane_optimum(Instance(routes), swaps), optimum) << describe(instance);
    for (auto& route : routes) std::reverse(route.begin(), route.end());
    ASSERT_EQ(lane_optimum(Instance(routes), swaps), optimum) << describe(instance);
    // A short job on a machine of its own keeps the graph from dividing the factor out again.
    const Time factor = round % 4 < 2 ? 1000 : 1'000'000'000'000;
    for (auto& route : routes)
      for (Step& step : route) step.duration *= factor;
    routes.push_back({{static_cast<int>(names.size()), std::min<Time>(optimum, 1)}});
    ASSERT_EQ(lane_optimum(Instance(routes), swaps), optimum * factor) << describe(instance);
  }
}

TEST(Lanes, HoldHorizonsAtTheEdgeOfEachWidth) {
  for (const Time edge :
       {Time{1} << 14, Time{1} << 15, Time{1} << 30, Time{1} << 31, Time{1'999'999'999'999'999'990}}) {
    for (Time total = edge - 3; total <= edge + 1; ++total) {
      const Instance instance(
          {{{0, total / 2}, {1, 1}}, {{1, 1}, {0, total - total / 2 - 4}}, {{0, 1}, {1, 1}}});
      for (const Swaps swaps : kBothRules)
        ASSERT_EQ(lane_optimum(instance, swaps), enumerate_best(instance, swaps).makespan()) << total;
    }
  }
}

TEST(Lanes, EndWhenShortCyclesHideUnderALongHorizon) {
  std::mt19937_64 random(11);
  for (int round = 0; round < rounds(300); ++round) {
    auto routes = routes_of(random_shop(random));
    routes[0][0].duration = 1'000'000'000'007;
    const Swaps swaps = kBothRules[round % 2];
    const Instance instance(routes);
    ASSERT_EQ(lane_optimum(instance, swaps), enumerate_best(instance, swaps).makespan())
        << describe(instance);
  }
}

TEST(Lanes, NeverDiscardAKnownOptimalPlan) {
  std::mt19937_64 random(12);
  for (int round = 0; round < rounds(1000); ++round) {
    const Instance instance = round % 4 < 2 ? generate(4, 3, round) : random_shop(random);
    const Swaps swaps = kBothRules[round % 2];
    const Graph graph(instance, swaps);
    const Schedule optimal = to_schedule(graph, enumerate_best(instance, swaps));
    Path path = decisions_of(graph, optimal);
    std::shuffle(path.begin(), path.end(), random);
    path.resize(random() % (path.size() + 1));
    const Time bound = optimal.makespan + 1;
    ASSERT_EQ(search(*make_lane_evaluator(graph, bound), bound, {path}), optimal.makespan)
        << describe(instance);
  }
}

TEST(Evaluators, LoseNothingWhenTheirWorkIsSplitOrListedAndMoved) {
  std::mt19937_64 random(13);
  for (int round = 0; round < rounds(300); ++round) {
    const Instance instance = random_shop(random, {5, 4, 5, 99});
    const Swaps swaps = kBothRules[round % 2];
    const Graph graph(instance, swaps);
    Time bound = graph.total_time() + 1;
    const std::unique_ptr<Evaluator> pools[] = {make_sequential_evaluator(graph),
                                                make_lane_evaluator(graph, bound)};
    const Time optimum = sequential_optimum(instance, swaps) / graph.clock().step;
    pools[0]->add({});
    while (!pools[0]->empty() || !pools[1]->empty()) {
      const auto side = random() % 2;
      const std::uint64_t most = 1 + random() % 40;
      const Slice slice = pools[side]->explore(bound, most);
      ASSERT_LE(slice.nodes, most);
      if (slice.best) bound = slice.best->makespan;
      const bool moves_all = random() % 4 == 0;
      for (const Subtree& subtree : moves_all ? pools[side]->open() : pools[side]->split())
        pools[1 - side]->add(subtree);
      if (moves_all) pools[side]->clear();
      Time least = bound;
      for (const auto& pool : pools)
        for (const Subtree& subtree : pool->open()) least = std::min(least, subtree.bound);
      ASSERT_LE(least, optimum) << describe(instance);
    }
    ASSERT_EQ(bound, optimum) << describe(instance);
  }
}

TEST(Lanes, ForecastTheSizeOfATreeWithinAFactorOfThree) {
  const Instance instance = generate(9, 6, 1);
  const Graph graph(instance, Swaps::allowed);
  const Time optimum = lane_optimum(instance, Swaps::allowed);
  const auto lanes = make_lane_evaluator(graph, optimum);
  std::mt19937_64 random(14);
  lanes->add({});
  double estimate = 0;
  for (int dive = 0; dive < 40; ++dive) estimate += lanes->estimate(optimum, random).nodes / 40;
  double nodes = 0;
  while (!lanes->empty()) nodes += static_cast<double>(lanes->explore(optimum, kAnyNodes).nodes);
  EXPECT_GT(nodes, 2000);
  EXPECT_GT(estimate, nodes / 3);
  EXPECT_LT(estimate, nodes * 3);
}

}  // namespace blockshop::testing

#include "model/timing/schedule.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "helpers/enumerate.hpp"
#include "helpers/shops.hpp"

namespace blockshop::testing {

TEST(Enumeration, FindsTheKnownOptima) {
  for (const KnownShop& known : known_shops())
    for (const Swaps swaps : kBothRules)
      EXPECT_EQ(enumerate_best(shop(known.text), swaps).makespan(), known.optimum(swaps)) << known.name;
}

TEST(Schedule, RefusesOrdersThatAreNotPermutations) {
  const Graph graph(shop("0:1 1:1 / 0:1"), Swaps::allowed);
  EXPECT_TRUE(make_schedule(graph, {{2, 0}, {1}}));
  for (const Orders& orders : {Orders{{0, 0}, {1}}, {{0, 1}, {2}}, {{0, 7}, {1}}, {{0}, {1}}, {{0, 2}}})
    EXPECT_FALSE(make_schedule(graph, orders));
}

TEST(Schedule, OfAnyFeasibleOrdersPassesTheCheckerAndSurvivesARoundTrip) {
  std::mt19937_64 random(1);
  int feasible = 0;
  for (int round = 0; round < rounds(20000); ++round) {
    const Instance instance = random_shop(random);
    const Swaps swaps = kBothRules[round % 2];
    const Graph graph(instance, swaps);
    Orders orders = job_after_job(graph).orders;
    for (auto& order : orders) std::shuffle(order.begin(), order.end(), random);
    const auto schedule = make_schedule(graph, orders);
    if (!schedule) continue;
    ++feasible;
    const Plan plan = to_plan(instance, graph, *schedule);
    ASSERT_EQ(verify(instance, plan, swaps), std::nullopt) << describe(instance);
    ASSERT_EQ(plan.makespan(), schedule->makespan * graph.clock().step);
    ASSERT_LE(to_schedule(graph, plan).makespan, schedule->makespan) << describe(instance);
  }
  EXPECT_GT(feasible, rounds(2000));
}

TEST(Schedule, StartsEveryStepAsEarlyAsTheOrdersAllow) {
  const Instance instance = shop("0:2 1:3 / 0:4");
  const Graph graph(instance, Swaps::allowed);
  const Plan late{{{5, 7, 9}, {9, 12, 12}, {20, 24, 24}}};
  const Plan early{{{0, 2, 2}, {2, 5, 5}, {2, 6, 6}}};
  EXPECT_EQ(to_plan(instance, graph, to_schedule(graph, late)), early);
}

}  // namespace blockshop::testing

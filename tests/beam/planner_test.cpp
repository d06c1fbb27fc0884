#include "beam/planner.hpp"

#include <gtest/gtest.h>

#include <limits>

#include "plans.hpp"
#include "search/root_bound.hpp"

namespace blockshop::testing {
namespace {

constexpr double kNoLimit = std::numeric_limits<double>::infinity();

struct Planning {
  Schedule best;
  std::vector<std::pair<Effort, Time>> improvements;
  Effort longest_slice = 0;
};

/// Plans for about `budget` or until it reaches `goal`, and checks every plan on the way.
Planning plan_for(const Instance& instance, const Graph& graph, Effort budget, Time goal = 0,
                  std::uint64_t seed = 1, int index = 0, double seconds_left = kNoLimit) {
  Planning run{first_plan(graph)};
  const auto planner = make_planner(graph, seed, index, index + 1);
  for (Effort spent = 0; spent < budget && run.best.makespan > goal;) {
    PlanningSlice slice = planner->advance(run.best, seconds_left);
    EXPECT_GT(slice.effort, 0);
    spent += std::max<Effort>(slice.effort, 1);
    run.longest_slice = std::max(run.longest_slice, slice.effort);
    if (!slice.best) continue;
    EXPECT_LT(slice.best->makespan, run.best.makespan);
    EXPECT_TRUE(is_valid(instance, graph, *slice.best));
    EXPECT_FALSE(slice.source.empty());
    run.best = std::move(*slice.best);
    run.improvements.emplace_back(spent, run.best.makespan);
  }
  return run;
}

double over_bound(const Graph& graph, const Schedule& plan) {
  return static_cast<double>(plan.makespan) / static_cast<double>(root_bound(graph));
}

TEST(FirstPlan, IsValidForAnyShop) {
  std::mt19937_64 random(8);
  for (int round = 0; round < rounds(5000); ++round) {
    const Instance instance = varied_shop(random, round);
    for (const Swaps swaps : kBothRules) {
      const Graph graph(instance, swaps);
      ASSERT_TRUE(is_valid(instance, graph, first_plan(graph)));
    }
  }
}

TEST(FirstPlan, IsFarBetterThanJobAfterJobInALargeShop) {
  const Instance instance = generate(rounds(1000), 100, 1);
  for (const Swaps swaps : kBothRules) {
    const Graph graph(instance, swaps);
    const Schedule plan = first_plan(graph);
    EXPECT_TRUE(is_valid(instance, graph, plan));
    EXPECT_LT(5 * plan.makespan, job_after_job(graph).makespan);
  }
}

TEST(Planner, GivesOnlyValidAndBetterPlans) {
  std::mt19937_64 random(9);
  for (int round = 0; round < rounds(250); ++round) {
    const Instance instance = varied_shop(random, round);
    for (const Swaps swaps : kBothRules) {
      const Graph graph(instance, swaps);
      plan_for(instance, graph, 8 * kMillisecond, root_bound(graph), round, round % 3,
               round % 4 == 0 ? 0.01 * (round % 3) : kNoLimit);
    }
  }
}

TEST(Planner, FindsTheOptimaOfTheKnownShops) {
  for (const KnownShop& known : known_shops()) {
    for (const Swaps swaps : kBothRules) {
      const Instance instance = shop(known.text);
      const Graph graph(instance, swaps);
      const Time optimum = known.optimum(swaps) / graph.unit();
      EXPECT_EQ(plan_for(instance, graph, 100 * kMillisecond, optimum).best.makespan, optimum) << known.name;
    }
  }
}

TEST(Planner, RepeatsForASeedAndDiffersBetweenSeedsAndPlanners) {
  const Instance instance = generate(15, 10, 1);
  const Graph graph(instance, Swaps::allowed);
  const auto course = [&](std::uint64_t seed, int index) {
    return plan_for(instance, graph, rounds(200) * kMillisecond, 0, seed, index).improvements;
  };
  const auto first = course(1, 0);
  EXPECT_EQ(course(1, 0), first);
  EXPECT_NE(course(2, 0), first);
  EXPECT_NE(course(1, 1), first);
  EXPECT_NE(course(1, 2), first);
}

TEST(Planner, SoonImprovesALargeShopInShortSlices) {
  const Instance instance = generate(rounds(1000), 20, 1);
  for (const Swaps swaps : kBothRules) {
    const Graph graph(instance, swaps);
    const Planning run = plan_for(instance, graph, rounds(600) * kMillisecond);
    EXPECT_LT(over_bound(graph, run.best), swaps == Swaps::allowed ? 2.45 : 3.2);
    EXPECT_LT(run.longest_slice, 20 * kMillisecond);
  }
}

TEST(Planner, BeatsThePublishedPlansOfTaillardShops) {
  // The best of OptalCP, CP Optimizer and a GPU beam search; docs/benchmarks.md gives the sources.
  for (const auto& [name, published] : {std::pair{"ta31", 2975}, {"ta51", 4748}, {"ta71", 10563}}) {
    const Instance instance = generate(name);
    const Graph graph(instance, Swaps::allowed);
    EXPECT_LT(plan_for(instance, graph, 5 * kSecond, published - 1).best.makespan, published) << name;
  }
}

}  // namespace
}  // namespace blockshop::testing

#include "planner/planner.hpp"

#include <gtest/gtest.h>

#include <limits>
#include <utility>

#include "generators/patterns.hpp"
#include "planner/beam/rounds.hpp"
#include "planner/insertion.hpp"
#include "planner/polisher.hpp"
#include "planner/work_rate.hpp"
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
  const auto planner = make_planner(graph, seed, index);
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

bool is_sanitized() { return rounds(10) < 10; }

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

Schedule inserted(const Graph& graph, int choices, Effort slice) {
  planner::Insertion insertion(graph, choices, 1);
  while (!insertion.done()) insertion.advance(slice);
  return make_schedule(graph, insertion.orders()).value();
}

TEST(Insertion, IsValidWithAnyChoicesAndTheSameInSlicesOfAnySize) {
  std::mt19937_64 random(10);
  for (int round = 0; round < rounds(2000); ++round) {
    const Instance instance = varied_shop(random, round);
    const Graph graph(instance, kBothRules[random() % 2]);
    const int choices = 2 + static_cast<int>(random() % 15);
    const Schedule plan = inserted(graph, choices, kSecond);
    ASSERT_TRUE(is_valid(instance, graph, plan));
    ASSERT_EQ(inserted(graph, choices, 1).orders, plan.orders);
  }
}

TEST(Insertion, GainsFromMoreChoices) {
  const Graph graph(generate(200, 10, 1), Swaps::forbidden);
  EXPECT_LT(inserted(graph, 32, kSecond).makespan, first_plan(graph).makespan * 9 / 10);
}

TEST(Polisher, ShortensAPoorPlanAndKeepsItValid) {
  std::mt19937_64 random(11);
  const Instance instance = generate(10, 8, 1);
  for (const Swaps swaps : kBothRules) {
    const Graph graph(instance, swaps);
    const Schedule first = first_plan(graph);
    Schedule plan = first;
    planner::Polisher polisher(graph, plan.makespan);
    for (int slices = 0; slices < 60; ++slices) {
      if (polisher.is_idle()) polisher.begin(plan, kMillisecond, random);
      const Slice slice = polisher.advance(plan.makespan);
      if (!slice.best) continue;
      ASSERT_LT(slice.best->makespan, plan.makespan);
      ASSERT_TRUE(is_valid(instance, graph, *slice.best));
      plan = *slice.best;
    }
    EXPECT_LT(plan.makespan, first.makespan * 9 / 10);
  }
}

TEST(WorkRate, FollowsTheRateOfWork) {
  planner::WorkRate rate;
  rate.observe(0, kNoLimit);
  EXPECT_EQ(rate.effort_left(), kNoLimit);
  // For 5 s the planner has the whole thread, and then a fifth of it.
  Effort spent = 0;
  for (int tenths = 100; tenths >= 10; --tenths) {
    rate.observe(spent += tenths >= 50 ? kSecond / 10 : kSecond / 50, tenths / 10.0);
    if (tenths != 50) continue;
    EXPECT_NEAR(rate.effort_left() / kSecond, 5, 0.1);
  }
  EXPECT_NEAR(rate.effort_left() / kSecond, 0.2, 0.03);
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
      const Time optimum = known.optimum(swaps) / graph.clock().step;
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
    EXPECT_LT(over_bound(graph, run.best), swaps == Swaps::allowed ? 2.45 : 2.9);
    EXPECT_LT(run.longest_slice, 20 * kMillisecond);
  }
}

TEST(Planner, ImprovesALargeRaggedShopWithLongTimes) {
  std::mt19937_64 random(12);
  std::vector<std::vector<Step>> routes(600);
  for (auto& route : routes)
    for (auto steps = 1 + random() % 8; steps > 0; --steps)
      route.push_back({static_cast<int>(random() % 40), static_cast<Time>(random() % 4 * (random() >> 20))});
  const Instance instance(routes);
  for (const Swaps swaps : kBothRules) {
    const Graph graph(instance, swaps);
    const Time goal = first_plan(graph).makespan / 100 * 95;
    EXPECT_LE(plan_for(instance, graph, kSecond, goal).best.makespan, goal);
  }
}

TEST(Planner, EndsItsWidestBeamJustBeforeTheTimeLimit) {
  if (is_sanitized()) GTEST_SKIP() << "too slow under a sanitizer";
  const Graph graph(generate(60, 10, 1), Swaps::allowed);
  for (const double seconds_per_effort : {1e-9, 5e-9}) {
    const Effort budget = 300 * kMillisecond;
    const auto planner = make_planner(graph, 1, 0);
    // With this incumbent every beam shows its plan.
    const Schedule poor = job_after_job(graph);
    Effort last_beam = 0;
    Effort longest_beam = 0;
    for (Effort spent = 0; spent < budget;) {
      const PlanningSlice slice =
          planner->advance(poor, static_cast<double>(budget - spent) * seconds_per_effort);
      spent += slice.effort;
      if (slice.best && slice.source == "beam" && spent < budget)
        longest_beam = std::max(longest_beam, spent - std::exchange(last_beam, spent));
    }
    EXPECT_GT(last_beam, budget * 85 / 100);
    EXPECT_GT(longest_beam, budget * 4 / 10);
  }
}

TEST(Planner, GivesItsEffortToTheMethodThatSuitsTheShop) {
  if (is_sanitized()) GTEST_SKIP() << "too slow under a sanitizer";
  for (const auto& [pattern, source] : {std::pair{Pattern::line, "order"},
                                        {Pattern::merge, "order"},
                                        {Pattern::random, "beam"},
                                        {Pattern::robot, "beam"}}) {
    const Graph graph(generate(pattern, 80, 12, 1), Swaps::allowed);
    const auto planner = make_planner(graph, 1, 0);
    const Schedule first = first_plan(graph);
    Effort own = 0;
    for (Effort spent = 0; spent < 400 * kMillisecond;) {
      const PlanningSlice slice = planner->advance(first, kNoLimit);
      spent += slice.effort;
      own += slice.source == source ? slice.effort : 0;
    }
    EXPECT_GT(own, 280 * kMillisecond) << source;
  }
}

TEST(Planner, ALongerLimitMakesThePlansOfAShorterOneFirst) {
  if (is_sanitized()) GTEST_SKIP() << "too slow under a sanitizer";
  const Graph graph(generate(12, 8, 1), Swaps::allowed);
  const auto beams_within = [&](double seconds) {
    const auto rounds = beam::make_rounds(graph, 1, 0, kDefaultBeamBytes);
    const Schedule first = first_plan(graph);
    std::vector<Orders> plans;
    for (double left = seconds * kSecond; left > 0;) {
      const PlanningSlice slice = rounds->advance(first, kMillisecond, left);
      left -= static_cast<double>(slice.effort);
      if (slice.best && slice.source == "beam") plans.push_back(slice.best->orders);
    }
    return plans;
  };
  const std::vector<Orders> shorter = beams_within(0.4);
  const std::vector<Orders> longer = beams_within(1);
  EXPECT_GT(shorter.size(), 3U);
  EXPECT_EQ(std::ranges::mismatch(shorter, longer).in1, shorter.end());
}

TEST(Planner, ComesCloseToTheBestKnownPlansOfTaillardsFlowShops) {
  if (is_sanitized()) GTEST_SKIP() << "too slow under a sanitizer";
  // From bench/published_lines.csv.
  for (const auto& [name, known] : {std::pair{"tfs021", 2436}, {"tfs051", 4479}, {"tfs111", 35321}}) {
    const Instance instance = generate(name);
    const Graph graph(instance, Swaps::allowed);
    const Time goal = known + known / 100;
    EXPECT_LE(plan_for(instance, graph, 3 * kSecond, goal).best.makespan, goal) << name;
  }
}

TEST(Planner, BeatsThePublishedPlansOfTaillardShops) {
  if (is_sanitized()) GTEST_SKIP() << "too slow under a sanitizer";
  // The best of OptalCP, CP Optimizer and a GPU beam search; docs/benchmarks.md gives the sources.
  for (const auto& [name, published] : {std::pair{"ta31", 2975}, {"ta51", 4748}, {"ta71", 10563}}) {
    const Instance instance = generate(name);
    const Graph graph(instance, Swaps::allowed);
    EXPECT_LT(plan_for(instance, graph, 5 * kSecond, published - 1).best.makespan, published) << name;
  }
}

}  // namespace
}  // namespace blockshop::testing

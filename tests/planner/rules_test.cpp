// The methods for shops with rules.
#include <gtest/gtest.h>

#include <limits>

#include "helpers/enumerate.hpp"
#include "helpers/shops.hpp"
#include "planner/beam/rounds.hpp"
#include "planner/dispatch/beam.hpp"
#include "planner/dispatch/rounds.hpp"
#include "planner/on_relaxation.hpp"
#include "planner/routing/ruin_and_recreate.hpp"
#include "planner/tabu.hpp"

namespace blockshop::testing {
namespace {

constexpr double kEndless = std::numeric_limits<double>::infinity();

void expect_valid(const Case& problem, const Graph& graph, const Schedule& schedule) {
  const Plan plan = to_plan(problem.instance, graph, schedule);
  EXPECT_EQ(fault_of(problem, plan), std::nullopt) << describe(problem);
  EXPECT_EQ(value_of(problem.instance, plan, problem.objective), schedule.value * graph.clock().step)
      << describe(problem);
}

/// Every plan on the way goes to the checker.
template <typename Advance>
Schedule best_within(const Case& problem, const Graph& graph, Effort budget, Advance advance) {
  Schedule best = first_plan(graph);
  for (Effort spent = 0; spent < budget;) {
    PlanningSlice slice = advance(best);
    EXPECT_GT(slice.effort, 0);
    spent += std::max<Effort>(slice.effort, 1);
    if (!slice.best) continue;
    expect_valid(problem, graph, *slice.best);
    if (slice.best->is_better_than(best)) best = std::move(*slice.best);
  }
  return best;
}

Time value_by(planner::Method& method, const Case& problem, const Graph& graph, Effort budget) {
  const auto advance = [&](const Schedule& best) { return method.advance(best, budget / 20, kEndless); };
  return best_within(problem, graph, budget, advance).value;
}

template <typename Change>
Case changed_shop(const Instance& instance, Objective objective, Change change) {
  Shop shop = instance.shop();
  change(shop);
  return {Instance(std::move(shop)), Swaps::allowed, objective};
}

void drop_deadlines(Shop& shop) {
  for (Job& job : shop.jobs) job.deadline.reset();
}

void add_unlimited_buffers(Shop& shop) {
  for (Machine& machine : shop.machines) {
    machine.store.reset();
    machine.buffer = kUnlimited;
  }
}

/// Its waiting limits can bring a job back to a machine before the clearance has passed.
bool has_impossible_job(const Case& problem) {
  return std::ranges::any_of(problem.instance.shop().jobs, [&](const Job& job) {
    return !enumerate_best(
        changed_shop(problem.instance, problem.objective, [&](Shop& shop) { shop.jobs = {job}; }));
  });
}

TEST(FirstPlan, ExistsUnderAllRulesButDeadlines) {
  std::mt19937_64 random(41);
  for (int round = 0; round < rounds(4000) && !HasFailure(); ++round) {
    Case problem = random_case(random, 2 + round % 12, 5);
    problem.instance = changed_shop(problem.instance, problem.objective, drop_deadlines).instance;
    const Graph graph = problem.graph();
    const Schedule plan = first_plan(graph);
    ASSERT_TRUE(plan.exists() || has_impossible_job(problem)) << describe(problem);
    if (plan.exists()) expect_valid(problem, graph, plan);
  }
}

TEST(Planner, GivesOnlyValidPlansUnderAllRules) {
  std::mt19937_64 random(42);
  const auto plan = [](const Case& problem, int round) {
    const Graph graph = problem.graph();
    const auto planner = make_planner(graph, round, round % 2);
    const auto advance = [&](const Schedule& best) { return planner->advance(best, kEndless); };
    const Schedule best = best_within(problem, graph, 4 * kMillisecond, advance);
    return best.exists() ? std::optional(to_plan(problem.instance, graph, best)) : std::nullopt;
  };
  for (int round = 0; round < rounds(200) && !HasFailure(); ++round) {
    const Case problem = random_case(random, 3 + round % 9, 5);
    if (const auto first = plan(problem, round)) {
      EXPECT_TRUE(plan(replanned(random, problem, *first), round)) << describe(problem);
    }
  }
}

TEST(Methods, FindNearlyAllOptimaOfTinyShops) {
  std::mt19937_64 random(43);
  int feasible = 0;
  int by_beam = 0;
  int by_routing = 0;
  for (int round = 0; round < rounds(400) && !HasFailure(); ++round) {
    const Case problem = random_case(random, 3, 3);
    const std::optional<Plan> best = enumerate_best(problem);
    if (!best) continue;
    ++feasible;
    const Graph graph = problem.graph();
    const auto is_optimal = [&](const std::unique_ptr<planner::Method>& method) {
      const Time optimum = value_of(problem.instance, *best, problem.objective);
      return value_by(*method, problem, graph, kMillisecond) == optimum / graph.clock().step ? 1 : 0;
    };
    by_beam += is_optimal(dispatch::make_rounds(graph, round, 0, kDefaultBeamBytes));
    by_routing += is_optimal(planner::make_ruin_and_recreate(graph, round));
  }
  EXPECT_GT(by_beam, feasible * 85 / 100);
  EXPECT_GT(by_routing, feasible * 85 / 100);
}

TEST(BeamForRules, IsTheSameInSlicesOfAnySize) {
  std::mt19937_64 random(44);
  for (int round = 0; round < rounds(300); ++round) {
    const Case problem = random_case(random, 8, 4);
    const Graph graph = problem.graph();
    const dispatch::Shop shop(graph);
    const auto orders = [&](Effort slice) {
      dispatch::Beam beam(shop, dispatch::trained_network(shop), dispatch::beginning_of(graph), 5);
      while (!beam.done()) beam.advance(slice);
      return beam.orders();
    };
    ASSERT_EQ(orders(1), orders(kSecond)) << describe(problem);
  }
}

TEST(BeamForRules, BeatsRoutingOnAShopOfSomeSize) {
  for (const Objective objective : {Objective::makespan, Objective::flow_time}) {
    const Case problem = changed_shop(generate(30, 8, 1), objective, [](Shop& shop) {
      shop.machines[0].count = 2;
      shop.machines[1].buffer = 1;
      shop.machines[2].clearance = 5;
    });
    const Graph graph = problem.graph();
    const Effort budget = 100 * kMillisecond;
    EXPECT_LT(value_by(*dispatch::make_rounds(graph, 1, 0, kDefaultBeamBytes), problem, graph, budget),
              value_by(*planner::make_ruin_and_recreate(graph, 1), problem, graph, budget) * 9 / 10);
  }
}

TEST(Relaxation, LosesNothingToARuleThatDoesNotBind) {
  const Case plain{generate(20, 8, 1)};
  const Case ruled = changed_shop(plain.instance, Objective::makespan,
                                  [](Shop& shop) { shop.jobs[0].steps[0].max_wait = 2000; });
  const auto make = [](const Graph& graph) { return beam::make_rounds(graph, 1, 0, kDefaultBeamBytes); };
  const Graph plain_graph = plain.graph();
  const Graph ruled_graph = ruled.graph();
  ASSERT_FALSE(ruled_graph.is_textbook());
  EXPECT_LE(value_by(*planner::make_on_relaxation(ruled_graph, make), ruled, ruled_graph, 30 * kMillisecond),
            value_by(*make(plain_graph), plain, plain_graph, 20 * kMillisecond));
}

TEST(Repair, PutsAFewLateJobsFirst) {
  const Instance instance = generate(60, 5, 1);
  const Graph plain(instance, Swaps::allowed);
  const Schedule free = job_after_job(plain);
  const Case dated =
      changed_shop(instance, Objective::makespan, [](Shop& shop) { shop.jobs.back().deadline = 500; });
  const Graph graph = dated.graph();
  const Schedule plan = repaired_plan(graph, free.orders);
  ASSERT_TRUE(plan.exists());
  expect_valid(dated, graph, plan);
  EXPECT_LE(plan.makespan, free.makespan + 500);
}

TEST(TabuSearch, GivesOnlyValidPlansUnderTheOtherRules) {
  std::mt19937_64 random(45);
  int searched = 0;
  for (int round = 0; round < rounds(600) && !HasFailure(); ++round) {
    const Case problem = changed_shop(random_case(random, 3 + round % 8, 5).instance, Objective::makespan,
                                      add_unlimited_buffers);
    const Graph graph = problem.graph();
    if (!planner::suits_tabu_search(graph)) continue;
    ++searched;
    value_by(*planner::make_tabu_search(graph, round), problem, graph, kMillisecond);
  }
  EXPECT_GT(searched, rounds(400));
}

TEST(TabuSearch, ComesCloseToTheClassicalOptimumOfATaillardShop) {
  if (rounds(10) < 10) GTEST_SKIP() << "too slow under a sanitizer";
  const Case problem = changed_shop(generate("ta01"), Objective::makespan, add_unlimited_buffers);
  const Graph graph = problem.graph();
  const Time optimum = 1231;  // Taillard (1993)
  EXPECT_LT(value_by(*planner::make_tabu_search(graph, 1), problem, graph, kSecond / 2), optimum * 103 / 100);
}

}  // namespace
}  // namespace blockshop::testing

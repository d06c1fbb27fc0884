// Whole runs on shops with rules: presolve, cells, the first plan and the closest plan.
#include <gtest/gtest.h>

#include "blockshop/solve.hpp"
#include "checker/deadlines.hpp"
#include "generators/patterns.hpp"
#include "helpers/enumerate.hpp"
#include "helpers/shops.hpp"
#include "planner/first_plan.hpp"
#include "search/sequential.hpp"

namespace blockshop::testing {
namespace {

Options options_of(const Case& problem) {
  return {.swaps = problem.swaps,
          .threads = 1,
          .start_from = problem.past ? std::optional(problem.past->plan) : std::nullopt,
          .objective = problem.objective,
          .now = problem.past ? std::optional(problem.past->now) : std::nullopt};
}

/// Moves every date by `origin`, and multiplies every time by `factor`.
Instance stretched_and_moved(const Instance& instance, Time factor, Time origin) {
  Shop shop = instance.shop();
  const auto move = [&](Time& date) { date = date * factor + origin; };
  for (Job& job : shop.jobs) {
    move(job.release);
    if (job.due) move(*job.due);
    if (job.deadline) move(*job.deadline);
    for (Step& step : job.steps) {
      step.duration *= factor;
      step.setup *= factor;
      for (Option& option : step.alternatives)
        option = {option.machine, option.duration * factor, option.setup};
      if (step.max_wait) *step.max_wait *= factor;
    }
  }
  for (Machine& machine : shop.machines) {
    for (DownTime& down : machine.down) {
      move(down.from);
      move(down.to);
    }
  }
  return Instance(std::move(shop));
}

/// By the reference search of the graph as it is stated, which tests/search compares with enumeration.
std::optional<Plan> best_without_presolve(const Case& problem) {
  const Graph graph = problem.graph();
  const std::unique_ptr<Evaluator> search = make_sequential_evaluator(graph);
  Schedule best = no_schedule(graph);
  for (search->add({}); !search->empty();)
    if (Slice slice = search->explore(best.value, 1000); slice.best) best = std::move(*slice.best);
  return best.exists() ? std::optional(to_plan(problem.instance, graph, best)) : std::nullopt;
}

void expect_optimum(const Case& problem, const Result& result, const std::optional<Plan>& best) {
  ASSERT_EQ(result.status(), best ? Status::optimal : Status::infeasible) << describe(problem);
  if (!best) return;
  EXPECT_EQ(result.value(), value_of(problem.instance, *best, problem.objective)) << describe(problem);
  EXPECT_EQ(result.makespan, result.plan.makespan()) << describe(problem);
  EXPECT_EQ(fault_of(problem, result.plan), std::nullopt) << describe(problem);
}

}  // namespace

TEST(PresolvedRun, HasTheOptimumOfTheStatedShopAlsoThroughCheckpoints) {
  std::mt19937_64 random(71);
  const ScratchDir folder;
  for (int round = 0; round < rounds(700) && !HasFailure(); ++round) {
    Case problem = random_case(random, 3, 3);
    problem.instance =
        stretched_and_moved(problem.instance, 1 + round % 3, std::array{0, 2, 1'800'000'001}[round / 3 % 3]);
    std::optional<Plan> best = best_without_presolve(problem);
    if (best && round % 5 == 0) best = best_without_presolve(problem = replanned(random, problem, *best));
    Options options = options_of(problem);
    if (round % 4 == 0) {
      options.checkpoint = folder / std::to_string(round);
      options.node_limit = 2;
      const Result part = solve(problem.instance, options);
      if (best) {
        EXPECT_LE(part.lower_bound, value_of(problem.instance, *best, problem.objective))
            << describe(problem);
      }
      options.node_limit.reset();
    }
    expect_optimum(problem, solve(problem.instance, options), best);
  }
}

TEST(PresolvedRun, IsTheSameWithAFarDeadlineOrFromAnotherOrigin) {
  const Instance plain = generate(8, 6, 3);
  Shop dated = stretched_and_moved(plain, 1, 1'800'000'000).shop();
  dated.jobs[0].deadline = 1'810'000'000;
  const Options options{.time_limit = std::nullopt, .threads = 1};
  const Result expected = solve(plain, options);
  const Result result = solve(Instance(dated), options);
  EXPECT_EQ(std::pair(result.lower_bound - 1'800'000'000, result.nodes),
            std::pair(expected.makespan, expected.nodes));
}

TEST(PresolvedRun, ProvesALineOfTwoMachinesWhoseBestOrderObeysItsRules) {
  const Instance line = generate(Pattern::line, 300, 2, 1);
  const Result free = solve(line, {.node_limit = 0});
  ASSERT_TRUE(free.optimal());
  Shop dated = line.shop();
  dated.jobs[0].deadline = free.plan.operations[1].end;
  dated.jobs[1].steps[0].max_wait = 99;
  const Result result = solve(Instance(dated), {.node_limit = 0});
  EXPECT_EQ(std::pair(result.status(), result.makespan), std::pair(Status::optimal, free.makespan));
}

TEST(PresolvedRun, SplitsCellsUnderRules) {
  std::mt19937_64 random(72);
  for (int round = 0; round < rounds(200) && !HasFailure(); ++round) {
    const Swaps swaps = kBothRules[round % 2];
    Shop whole;
    std::optional<Time> optimum = 0;
    for (int cell = 0; cell < 3; ++cell) {
      const Case problem{random_case(random, 3, 2).instance, swaps};
      const std::optional<Plan> best = enumerate_best(problem);
      optimum = best && optimum ? std::optional(std::max(*optimum, best->makespan())) : std::nullopt;
      const auto first = static_cast<int>(whole.machines.size());
      const std::string prefix = std::to_string(cell) + ".";
      whole.stores.push_back({prefix, problem.instance.shop().stores[0].places});
      for (Machine machine : problem.instance.shop().machines) {
        machine.label.insert(0, prefix);
        if (machine.store) machine.store = cell;
        whole.machines.push_back(machine);
      }
      for (Job job : problem.instance.jobs()) {
        job.label.insert(0, prefix);
        for (Step& step : job.steps) {
          step.machine += first;
          for (Option& option : step.alternatives) option.machine += first;
        }
        whole.jobs.push_back(job);
      }
    }
    const Case problem{Instance(whole), swaps};
    const Result result = solve(problem.instance, options_of(problem));
    ASSERT_EQ(result.stopped_by, StoppedBy::proof) << describe(problem);
    EXPECT_EQ(result.has_plan ? std::optional(result.makespan) : std::nullopt, optimum) << describe(problem);
  }
}

TEST(ClosestPlan, MissesTheDeadlinesOfATinyShopLeast) {
  std::mt19937_64 random(73);
  int compared = 0;
  for (int round = 0; round < rounds(200) && !HasFailure(); ++round) {
    Case problem = random_case(random, 3, 2);
    Shop strict = problem.instance.shop();
    Shop lenient = strict;
    for (int job = 0; job < 3; ++job) {
      lenient.jobs[job].due = strict.jobs[job].deadline = 3 + random() % 12;
      lenient.jobs[job].deadline.reset();
      lenient.jobs[job].weight = 1;
    }
    problem.instance = Instance(strict);
    const Result result = solve(problem.instance, options_of(problem));
    const std::optional<Plan> best =
        enumerate_best(Case{Instance(lenient), problem.swaps, Objective::tardiness});
    ASSERT_EQ(result.closest.has_value(), !result.has_plan && best) << describe(problem);
    if (!result.closest) continue;
    ++compared;
    EXPECT_EQ(verify_but_for_deadlines(problem.instance, result.closest->plan, problem.swaps), std::nullopt);
    EXPECT_EQ(result.closest->overrun, overrun_of(problem.instance, result.closest->plan));
    EXPECT_EQ(result.closest->overrun, overrun_of(problem.instance, *best)) << describe(problem);
  }
  EXPECT_GT(compared, rounds(100));
}

TEST(ClosestPlan, ComesFromThePlannersIfALimitEndsTheRun) {
  Shop shop = generate(20, 8, 1).shop();
  for (Job& job : shop.jobs) job.deadline = 1450;
  const Instance instance(shop);
  const Result at_once = solve(instance, {.node_limit = 0, .threads = 1});
  const Result later = solve(instance, {.node_limit = 2000, .threads = 1});
  ASSERT_EQ(std::pair(at_once.status(), later.status()), std::pair(Status::unknown, Status::unknown));
  EXPECT_LT(later.closest.value().overrun, at_once.closest.value().overrun);
  EXPECT_EQ(later.closest.value().overrun, overrun_of(instance, later.closest.value().plan));
}

TEST(ClashingJobs, AreFoundAmongTheUrgentOnesOfALargeShop) {
  Shop shop = generate(40, 8, 1).shop();
  for (Job& job : shop.jobs) job.deadline = 3000;
  for (const int job : {7, 31})
    shop.jobs[job] = {.label = shop.jobs[job].label, .steps = {{0, 10}}, .deadline = 15};
  const Result result = solve(Instance(shop), {.time_limit = std::nullopt, .node_limit = 500, .threads = 1});
  EXPECT_EQ(result.clashing_jobs, (std::vector{7, 31}));
}

TEST(FirstPlan, KeepsAskingWhetherToHurryAndIsValidIfItDoes) {
  Shop shop = generate(400, 6, 1).shop();
  for (Machine& machine : shop.machines) {
    machine.count = 8;
    for (Time day = 0; day < 200; ++day) machine.down.push_back({day * 1440 + 960, (day + 1) * 1440});
  }
  const Instance instance(shop);
  const Graph graph(instance, Swaps::allowed);
  int questions = 0;
  const Schedule calm = first_plan(graph, [&] { return ++questions < 0; });
  const Schedule hurried = first_plan(graph, [] { return true; });
  EXPECT_GT(questions, 10);
  EXPECT_EQ(verify(instance, to_plan(instance, graph, hurried)), std::nullopt);
  EXPECT_LT(calm.makespan, hurried.makespan);
  EXPECT_LT(hurried.makespan, 8 * calm.makespan);
}

}  // namespace blockshop::testing

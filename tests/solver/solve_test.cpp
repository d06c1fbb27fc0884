#include "blockshop/solve.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "helpers/enumerate.hpp"
#include "helpers/shops.hpp"
#include "search/lanes/lane_evaluator.hpp"
#include "search/symmetry.hpp"

namespace blockshop {
namespace {

using testing::kBothRules;

constexpr Scheme kSchemes[] = {Scheme::pesb, Scheme::peb, Scheme::sequential};

Time proved_optimum(const Instance& instance, const Options& options) {
  const Result result = solve(instance, options);
  EXPECT_EQ(verify(instance, result.plan, options.swaps), std::nullopt);
  EXPECT_EQ(result.plan.makespan(), result.makespan);
  EXPECT_EQ(result.lower_bound, result.makespan);
  EXPECT_EQ(result.stopped_by, StoppedBy::proof);
  return result.makespan;
}

template <typename Change>
Instance with_routes(const Instance& instance, Change change) {
  std::vector<std::vector<Step>> routes;
  for (const Job& job : instance.jobs()) change(routes.emplace_back(job.steps));
  return Instance(routes);
}

TEST(Solve, ProvesTheKnownShopsInEveryScheme) {
  for (const testing::KnownShop& known : testing::known_shops())
    for (const Swaps swaps : kBothRules)
      for (const Scheme scheme : kSchemes)
        EXPECT_EQ(proved_optimum(testing::shop(known.text), {.swaps = swaps, .scheme = scheme}),
                  known.optimum(swaps))
            << known.name;
}

TEST(Solve, TakesOneJobOneStepAndUnusedMachines) {
  for (const Swaps swaps : kBothRules) {
    EXPECT_EQ(proved_optimum(testing::shop("0:4"), {.swaps = swaps}), 4);
    EXPECT_EQ(proved_optimum(testing::shop("0:0 / 0:0"), {.swaps = swaps}), 0);
    EXPECT_EQ(proved_optimum(testing::shop("0:4 1:2 0:1"), {.swaps = swaps}), 7);
    EXPECT_EQ(proved_optimum(testing::shop("5:4 / 5:3 / 2:1"), {.swaps = swaps}), 7);
  }
}

TEST(Solve, AgreesWithEnumerationOnOneToFourThreads) {
  std::mt19937_64 random(1);
  for (int round = 0; round < testing::rounds(1200) && !HasFailure(); ++round) {
    const Time longest = std::array<Time, 3>{9, 100'000, 1'000'000'000'000}[round / 4 % 3];
    const Instance instance = testing::random_shop(random, {.max_duration = longest});
    for (const Swaps swaps : kBothRules)
      EXPECT_EQ(proved_optimum(instance, {.swaps = swaps, .threads = 1 + round % 4}),
                testing::enumerate_best(instance, swaps).makespan())
          << testing::describe(instance);
  }
}

TEST(Solve, EqualJobsKeepTheOptimum) {
  std::mt19937_64 random(4);
  for (int round = 0; round < testing::rounds(400) && !HasFailure(); ++round) {
    const Instance kinds = testing::random_shop(random, {2, 4, 3, 9});
    std::vector<std::vector<Step>> routes(4);
    for (auto& route : routes) route = kinds.jobs()[random() % kinds.jobs().size()].steps;
    const Instance instance(routes);
    if (Graph(instance, Swaps::allowed).arcs() > 64) continue;
    const Swaps swaps = kBothRules[round % 2];
    const Time optimum = testing::enumerate_best(instance, swaps).makespan();
    // From a poor bound and without the beam, so that the tree itself must hold an optimal plan.
    const Graph graph(instance, swaps);
    Time bound = graph.total_time() + 1;
    const auto pool = make_lane_evaluator(graph, bound);
    pool->add(whole_tree(graph));
    while (!pool->empty())
      if (const Slice slice = pool->explore(bound, 1000); slice.best) bound = slice.best->makespan;
    EXPECT_EQ(bound * graph.clock().step, optimum) << testing::describe(instance);
  }
}

TEST(Solve, ABatchOfEqualJobsNeedsFewNodes) {
  const Instance batch(std::vector(10, testing::shop("0:3 1:7 0:2 2:5").jobs()[0].steps));
  EXPECT_EQ(proved_optimum(batch, {.swaps = Swaps::forbidden, .node_limit = 20'000}), 125);
}

TEST(Solve, IsNeverWorseThanAPlanWithManyZeroDurations) {
  std::mt19937_64 random(6);
  for (int round = 0; round < testing::rounds(20); ++round) {
    const Instance instance = with_routes(generate(20, 10, round), [&](std::vector<Step>& steps) {
      for (Step& step : steps) step.duration *= random() % 5 == 0 ? 1 : 0;
    });
    Result result = solve(instance, {.swaps = Swaps::forbidden, .node_limit = 3000, .threads = 1});
    if (round % 2 == 0) result.plan.turns.clear();
    EXPECT_LE(
        solve(instance, {.swaps = Swaps::forbidden, .time_limit = 0, .start_from = result.plan}).makespan,
        result.makespan);
  }
}

TEST(Solve, ManyZeroDurationsWithoutSwapsComeWithTheirTurns) {
  std::mt19937_64 random(5);
  const Instance instance = with_routes(generate(50, 20, 1), [&](std::vector<Step>& steps) {
    for (Step& step : steps) step.duration *= random() % 10 == 0 ? 1 : 0;
  });
  const Options options{.swaps = Swaps::forbidden, .node_limit = 100, .threads = 1};
  const Result result = solve(instance, options);
  EXPECT_EQ(std::ssize(result.plan.turns), instance.operations());
  EXPECT_EQ(verify(instance, result.plan, Swaps::forbidden), std::nullopt);
  EXPECT_LE(solve(instance, {.swaps = Swaps::forbidden, .time_limit = 0, .start_from = result.plan}).makespan,
            result.makespan);
}

// All jobs move at one instant, each behind another, and their numbers do not tell the order.
TEST(Solve, ALongQueueWithoutSwapsIsProved) {
  std::vector<std::vector<Step>> routes(testing::rounds(5000));
  for (int job = 0; job < std::ssize(routes); ++job) routes[job] = {{job, 5}, {job + 1, 5}};
  std::ranges::shuffle(routes, std::mt19937_64(6));
  const Graph graph(Instance(routes), Swaps::forbidden);
  const auto pool = make_lane_evaluator(graph, 3);
  pool->add({});
  std::optional<Schedule> best;
  while (!best && !pool->empty()) best = pool->explore(3, 1).best;
  ASSERT_TRUE(best);
  EXPECT_EQ(verify(Instance(routes), to_plan(Instance(routes), graph, *best), Swaps::forbidden),
            std::nullopt);
}

// These trees are large enough for threads to steal from each other.
TEST(Solve, ThreadsAgreeWithTheSequentialSearch) {
  for (int seed = 0; seed < testing::rounds(20); ++seed) {
    const Instance instance = generate(8, 5 + seed % 3, seed);
    const Swaps swaps = kBothRules[seed % 2];
    const Time optimum =
        proved_optimum(instance, {.swaps = swaps, .threads = 1, .scheme = Scheme::sequential});
    for (const int threads : {2, 3, 4})
      EXPECT_EQ(proved_optimum(instance, {.swaps = swaps, .threads = threads}), optimum) << seed;
  }
}

TEST(Solve, RelabellingReversingAndScalingKeepTheOptimum) {
  std::mt19937_64 random(2);
  for (int round = 0; round < testing::rounds(100); ++round) {
    const Instance instance = testing::random_shop(random, {7, 5, 6, 30});
    const Options options{.swaps = kBothRules[round % 2], .threads = 1};
    const Time optimum = proved_optimum(instance, options);
    SCOPED_TRACE(testing::describe(instance));

    std::vector<Job> jobs = instance.jobs();
    std::shuffle(jobs.begin(), jobs.end(), random);
    for (Job& job : jobs)
      for (Step& step : job.steps) step.machine = std::ssize(instance.machines()) - 1 - step.machine;
    EXPECT_EQ(proved_optimum(Instance(jobs, instance.machines()), options), optimum);
    EXPECT_EQ(proved_optimum(with_routes(instance, std::ranges::reverse), options), optimum);
    const auto scale = [](std::vector<Step>& steps) {
      for (Step& step : steps) step.duration *= 1'000'000'000;
    };
    EXPECT_EQ(proved_optimum(with_routes(instance, scale), options), optimum * 1'000'000'000);
  }
}

// No common divisor helps here, and a short cycle would take 10^9 sweeps to climb to the bound.
TEST(Solve, TimesFromOneToABillionNeedFewNodes) {
  int count = 0;
  const Instance instance = with_routes(generate(6, 6, 3), [&](std::vector<Step>& steps) {
    for (Step& step : steps) step.duration = ++count % 3 == 0 ? step.duration * 10'000'000 + 1 : 1;
  });
  for (const Swaps swaps : kBothRules) {
    const Time optimum = proved_optimum(instance, {.swaps = swaps, .node_limit = 100'000});
    EXPECT_EQ(proved_optimum(instance, {.swaps = swaps, .scheme = Scheme::sequential}), optimum);
  }
}

TEST(Solve, OneThreadRepeatsExactly) {
  const Instance instance = generate(12, 8, 1);
  for (const Swaps swaps : kBothRules) {
    const Options options{.swaps = swaps, .time_limit = {}, .node_limit = 5000, .threads = 1, .seed = 7};
    const Result first = solve(instance, options);
    const Result second = solve(instance, options);
    EXPECT_EQ(first.plan, second.plan);
    EXPECT_EQ(first.lower_bound, second.lower_bound);
    EXPECT_EQ(first.nodes, second.nodes);
  }
}

TEST(Solve, ARunThatIsStoppedIsNeverCalledOptimal) {
  const Instance instance = generate(15, 15, 1);
  for (const int threads : {1, 3}) {
    const std::pair<Options, StoppedBy> cases[] = {
        {{.time_limit = 0, .threads = threads}, StoppedBy::time_limit},
        {{.time_limit = 0.05, .threads = threads}, StoppedBy::time_limit},
        {{.node_limit = 0, .threads = threads}, StoppedBy::node_limit},
        {{.node_limit = 500, .threads = threads}, StoppedBy::node_limit},
        {{.threads = threads, .should_stop = [] { return true; }}, StoppedBy::interrupt},
    };
    for (const auto& [options, reason] : cases) {
      const Result result = solve(instance, options);
      EXPECT_EQ(result.stopped_by, reason);
      EXPECT_LT(result.lower_bound, result.makespan);
      EXPECT_EQ(verify(instance, result.plan), std::nullopt);
      EXPECT_EQ(result.nodes, options.node_limit.value_or(result.nodes));
    }
  }
}

TEST(Solve, KeepsAWarmStart) {
  const Instance instance = generate(8, 6, 4);
  const Result best = solve(instance);
  EXPECT_EQ(solve(instance, {.time_limit = 0, .start_from = best.plan}).makespan, best.makespan);
  Plan broken = best.plan;
  broken.operations[1].start -= 1;
  EXPECT_THROW(solve(instance, {.start_from = broken}), InputError);
}

TEST(Solve, StartsEveryStepAsEarlyAsItsOrdersAllow) {
  const Instance instance = generate(8, 6, 4);
  const Plan best = solve(instance).plan;
  Plan late = best;
  for (Timing& timing : late.operations) timing = {timing.start + 5, timing.end + 5, timing.leave + 5};
  EXPECT_EQ(solve(instance, {.time_limit = 0, .start_from = late}).plan, best);
}

TEST(Solve, ReportsValidPlansAndSoundBoundsAsItGoes) {
  const Instance instance = generate(9, 6, 5);
  std::vector<Progress> reports;
  const Result result = solve(instance, {.threads = 2, .on_progress = [&](const Progress& progress) {
                                           if (progress.new_plan != nullptr) {
                                             EXPECT_EQ(verify(instance, *progress.new_plan), std::nullopt);
                                             EXPECT_EQ(progress.new_plan->makespan(), progress.makespan);
                                           }
                                           reports.push_back(progress);
                                         }});
  ASSERT_GT(reports.size(), 1U);
  EXPECT_TRUE(std::ranges::is_sorted(reports, std::greater(), &Progress::makespan));
  EXPECT_TRUE(std::ranges::is_sorted(reports, std::less(), &Progress::lower_bound));
  EXPECT_EQ(reports.back().lower_bound, result.makespan);
}

TEST(Solve, AnExceptionFromACallbackEndsTheRun) {
  int polls = 0;
  const auto give_up = [&] { return ++polls < 5 ? false : throw std::domain_error("enough"); };
  EXPECT_THROW(solve(generate(15, 15, 1), {.threads = 3, .should_stop = give_up}), std::domain_error);
}

TEST(Solve, RefusesOptionsThatMakeNoSense) {
  const Instance instance = testing::shop("0:1");
  EXPECT_THROW(solve(instance, {.time_limit = -1}), InputError);
  EXPECT_THROW(solve(instance, {.threads = -1}), InputError);
  EXPECT_THROW(solve(instance, {.checkpoint_every = 0}), InputError);
  EXPECT_THROW(solve(instance, {.device = Device::cuda, .scheme = Scheme::sequential}), InputError);
}

}  // namespace
}  // namespace blockshop

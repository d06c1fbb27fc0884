#include "blockshop/solve.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "support/enumerate.hpp"
#include "support/shops.hpp"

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

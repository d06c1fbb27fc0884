// Whole runs on cells and lines.
#include <gtest/gtest.h>

#include "blockshop/solve.hpp"
#include "generators/patterns.hpp"
#include "helpers/enumerate.hpp"
#include "helpers/shops.hpp"

namespace blockshop::testing {

TEST(Structure, CellsHaveTheOptimumOfTheLongest) {
  std::mt19937_64 random(1);
  for (int round = 0; round < rounds(400) && !HasFailure(); ++round) {
    const Swaps swaps = kBothRules[round % 2];
    std::vector<Instance> cells;
    Time optimum = 0;
    for (auto count = 2 + random() % 4; count > 0; --count) {
      cells.push_back(random() % 3 == 0 ? random_line(random, 3, 3) : random_shop(random));
      optimum = std::max(optimum, enumerate_best(cells.back(), swaps).makespan());
    }
    const Instance instance = side_by_side(cells);
    const Result result = solve(instance, {.swaps = swaps, .threads = 1 + round % 3});
    EXPECT_EQ(std::pair(result.lower_bound, result.plan.makespan()), std::pair(optimum, optimum))
        << describe(instance);
    EXPECT_EQ(verify(instance, result.plan, swaps), std::nullopt);
  }
}

TEST(Structure, TheWorkOfCellsAddsUpAlsoThroughCheckpoints) {
  for (int seed = 0; seed < rounds(10); ++seed) {
    const std::vector cells{generate(7, 6, seed), generate(8, 5, seed), generate(Pattern::line, 8, 5, seed),
                            generate(7, 6, seed)};
    Options options{.swaps = kBothRules[seed % 2], .threads = 1 + seed % 3};
    Time optimum = 0;
    for (const Instance& cell : cells) optimum = std::max(optimum, solve(cell, options).makespan);

    const Instance instance = side_by_side(cells);
    const ScratchDir folder;
    options.checkpoint = folder / "saved";
    options.node_limit = 300;
    Result result;
    int runs = 0;
    do {
      result = solve(instance, options);
      ASSERT_LE(result.lower_bound, optimum);
      ASSERT_LT(++runs, 1000);
    } while (!result.optimal());
    EXPECT_EQ(result.makespan, optimum);
    EXPECT_GT(runs, 1);
  }
}

TEST(Structure, ACellWithoutATreeLeavesTheOthersTheirs) {
  const Instance small = generate(7, 5, 1);
  std::vector<std::vector<Step>> queue(1100, {{0, 0}});
  const Result result = solve(side_by_side({Instance(queue), small}), {.threads = 2});
  EXPECT_TRUE(result.optimal());
  EXPECT_EQ(result.makespan, solve(small).makespan);

  const Result stopped =
      solve(side_by_side({generate(1100, 3, 1), small}), {.time_limit = {}, .node_limit = 5, .threads = 2});
  EXPECT_EQ(stopped.stopped_by, StoppedBy::node_limit);
  EXPECT_LT(stopped.lower_bound, stopped.makespan);
}

TEST(Structure, AStartingPlanCountsCellByCell) {
  const Instance cell = generate(8, 5, 1);
  const Result first = solve(cell, {.node_limit = 0});
  const Result best = solve(cell);
  ASSERT_LT(best.makespan, first.makespan);

  // Beside it, a line whose given order is far longer than the solver's first plan.
  std::vector<std::vector<Step>> routes;
  for (const Job& job : cell.jobs()) routes.push_back(job.steps);
  Plan given = best.plan;
  const Time step = best.makespan / 30;
  constexpr int kSteps = 10;
  for (int job = 0; job < kSteps; ++job) {
    // Every second job goes the other way, and waits until the line is empty.
    std::vector<Step>& route = routes.emplace_back();
    for (int place = 0; place < kSteps; ++place) {
      route.push_back({5 + (job % 2 == 0 ? place : kSteps - 1 - place), step});
      const Time start = (job * kSteps + place) * step;
      given.operations.push_back({start, start + step, start + step});
    }
  }
  const Instance instance(routes);
  ASSERT_GT(given.makespan(), first.makespan);
  EXPECT_LT(solve(instance, {.time_limit = 0, .start_from = given}).makespan, first.makespan);
}

TEST(Structure, TwoMachinesNeedNoSearch) {
  for (const Swaps swaps : kBothRules) {
    const Result result = solve(generate(Pattern::line, 300, 2, 1), {.swaps = swaps, .node_limit = 0});
    EXPECT_TRUE(result.optimal());
  }
}

TEST(Structure, LinesHaveTheOptimumOfTheSequentialSearch) {
  std::mt19937_64 random(2);
  for (int round = 0; round < rounds(60) && !HasFailure(); ++round) {
    const Instance instance = random_line(random, 8, 3 + round % 4, 99);
    const Swaps swaps = kBothRules[round % 2];
    const Result result = solve(instance, {.swaps = swaps, .threads = 1 + round % 3});
    EXPECT_TRUE(result.optimal());
    EXPECT_EQ(result.makespan, solve(instance, {.swaps = swaps, .scheme = Scheme::sequential}).makespan)
        << describe(instance);
  }
}

}  // namespace blockshop::testing

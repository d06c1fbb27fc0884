#include "model/timing/job_order.hpp"

#include <gtest/gtest.h>

#include <limits>
#include <numeric>

#include "generators/patterns.hpp"
#include "planner/job_order/beam.hpp"
#include "planner/job_order/prices.hpp"
#include "planner/job_order/search.hpp"
#include "plans.hpp"

namespace blockshop::testing {
namespace {

JobOrder any_order(const Graph& graph, std::mt19937_64& random) {
  JobOrder jobs(graph.jobs());
  std::iota(jobs.begin(), jobs.end(), 0);
  std::ranges::shuffle(jobs, random);
  return jobs;
}

Time makespan_of(const Graph& graph, const JobOrder& jobs) {
  return make_schedule(graph, orders_of(graph, jobs)).value().makespan;
}

JobOrder beam_order(const job_order::Routes& routes, job_order::Window window, std::span<const float> prices,
                    int width, Effort slice = kSecond) {
  job_order::Beam beam(routes, std::move(window), prices, width);
  while (!beam.done()) beam.advance(slice);
  return beam.order();
}

}  // namespace

TEST(JobOrder, ProfilesGiveTheMakespanInBothDirectionsAndPlansGiveTheOrderBack) {
  std::mt19937_64 random(1);
  for (int round = 0; round < rounds(2000); ++round) {
    const Instance instance = varied_shop(random, round);
    const Graph graph(instance, kBothRules[random() % 2]);
    JobOrder jobs = any_order(graph, random);
    const Schedule plan = make_schedule(graph, orders_of(graph, jobs)).value();
    ASSERT_TRUE(is_valid(instance, graph, plan));
    ASSERT_EQ(orders_of(graph, job_order_of(graph, plan).value()), plan.orders);
    ASSERT_EQ(std::ranges::max(job_order::Routes(graph, Direction::forwards).profile_of(jobs)),
              plan.makespan);
    std::ranges::reverse(jobs);
    ASSERT_EQ(std::ranges::max(job_order::Routes(graph, Direction::backwards).profile_of(jobs)),
              plan.makespan);
  }
  const Graph ring(shop("0:3 1:3 / 1:3 0:3"), Swaps::allowed);
  EXPECT_EQ(job_order_of(ring, make_schedule(ring, {{0, 3}, {2, 1}}).value()), std::nullopt);
}

TEST(JobOrder, LanesScoreAsExactProfilesDo) {
  std::mt19937_64 random(2);
  for (int round = 0; round < rounds(500); ++round) {
    const Graph graph(varied_shop(random, round), Swaps::allowed);
    const job_order::Routes routes(graph, Direction::forwards);
    const int job = static_cast<int>(random() % graph.jobs());
    std::vector<job_order::Row> block(graph.machines() + 1);
    block.back().fill(std::numeric_limits<float>::lowest());
    job_order::Row expected{};
    job_order::Row states{};
    for (int lane = 0; lane < job_order::kBlockStates; ++lane) {
      JobOrder jobs = any_order(graph, random);
      const job_order::Profile before = routes.profile_of(jobs);
      jobs.push_back(job);
      const job_order::Profile after = routes.profile_of(jobs);
      for (int machine = 0; machine < graph.machines(); ++machine)
        block[machine][lane] = routes.scaled(before[machine]);
      states[lane] = static_cast<float>(lane % 5);
      expected[lane] = states[lane] - 2;
      for (const job_order::Visit& visit : routes.visits(job))
        expected[lane] += visit.weight * routes.scaled(after[visit.machine] - before[visit.machine]);
    }
    job_order::Row scores{};
    const std::uint32_t below =
        job_order::child_scorer()(block.data(), states, routes.visits(job), 2, expected[7], scores);
    for (int lane = 0; lane < job_order::kBlockStates; ++lane) {
      ASSERT_NEAR(scores[lane], expected[lane], 1e-3);
      ASSERT_EQ((below >> lane & 1U) != 0, scores[lane] < expected[7]);
    }
  }
}

TEST(JobOrder, AWideBeamOrdersAShortWindowBestInSlicesOfAnySize) {
  std::mt19937_64 random(3);
  for (int round = 0; round < rounds(300); ++round) {
    const Graph graph(generate(kPatterns[round % kPatterns.size()].second, 9, 5, round), Swaps::allowed);
    const job_order::Routes forwards(graph, Direction::forwards);
    JobOrder jobs = any_order(graph, random);
    const auto first = jobs.begin() + 2;
    const auto end = first + 5;
    const job_order::Window window{
        forwards.profile_of({jobs.begin(), first}),
        {first, end},
        job_order::Routes(graph, Direction::backwards).profile_of(JobOrder{jobs[8], jobs[7]})};
    const std::vector<float> prices(graph.jobs());
    const JobOrder found = beam_order(forwards, window, prices, 200);
    ASSERT_EQ(beam_order(forwards, window, prices, 200, 1), found);

    std::sort(first, end);
    Time least = makespan_of(graph, jobs);
    while (std::next_permutation(first, end)) least = std::min(least, makespan_of(graph, jobs));
    std::ranges::copy(found, first);
    ASSERT_EQ(makespan_of(graph, jobs), least) << round;
  }
}

TEST(JobOrder, LearntPricesShortenTheBeamsPlans) {
  std::mt19937_64 random(4);
  Time plain = 0;
  Time priced = 0;
  for (int seed = 0; seed < 8; ++seed) {
    const Graph graph(generate(Pattern::line, 80, 8, seed), Swaps::allowed);
    const job_order::Routes routes(graph, Direction::forwards);
    const job_order::Window all{routes.profile_of({}), any_order(graph, random), routes.profile_of({})};
    job_order::Prices prices(graph.jobs());
    plain += makespan_of(graph, beam_order(routes, all, prices.values(), 100));
    while (!prices.are_settled()) prices.learn(routes, random);
    priced += makespan_of(graph, beam_order(routes, all, prices.values(), 100));
  }
  EXPECT_LT(priced, plain - plain / 400);
}

TEST(JobOrder, TheSearchGivesValidPlansForAnyRoutes) {
  std::mt19937_64 random(5);
  for (int round = 0; round < rounds(200); ++round) {
    const Instance instance =
        round % 50 == 0 ? generate(Pattern::skips, 300, 3, round) : varied_shop(random, round);
    const Graph graph(instance, kBothRules[random() % 2]);
    const Schedule incumbent = first_plan(graph);
    const auto search = job_order::make_search(graph, round, round % 3 == 0 ? 0 : 1 << 20);
    int plans = 0;
    for (int slices = 0; slices < 8; ++slices) {
      const PlanningSlice slice = search->advance(incumbent, kMillisecond, 0);
      if (!slice.best) continue;
      ASSERT_TRUE(is_valid(instance, graph, *slice.best));
      ++plans;
    }
    ASSERT_GT(plans, 0);
  }
}

}  // namespace blockshop::testing

#include "search/two_machines.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "helpers/enumerate.hpp"
#include "helpers/shops.hpp"
#include "model/shop/limits.hpp"
#include "search/root_bound.hpp"

namespace blockshop::testing {
namespace {

/// Held and Karp's recursion over all orders.
Time least_on_two_machines(const std::vector<TwoSteps>& jobs) {
  const std::size_t count = jobs.size();
  std::vector entered((1U << count) * count, kNoBound);  // the last job's start on the second machine
  for (std::size_t job = 0; job < count; ++job) entered[(1U << job) * count + job] = jobs[job].first;
  for (unsigned set = 1; set < 1U << count; ++set) {
    for (std::size_t last = 0; last < count; ++last) {
      for (std::size_t next = 0; next < count; ++next) {
        if ((set >> last & 1U) == 0 || (set >> next & 1U) != 0) continue;
        Time& time = entered[(set | 1U << next) * count + next];
        time = std::min(time, entered[set * count + last] + std::max(jobs[last].second, jobs[next].first));
      }
    }
  }
  Time least = kNoBound;
  for (std::size_t last = 0; last < count; ++last)
    least = std::min(least, entered[((1U << count) - 1) * count + last] + jobs[last].second);
  return least;
}

}  // namespace

TEST(TwoMachines, TheOrderIsTheBestOfAllAndTakesTheTimeClaimed) {
  std::mt19937_64 random(1);
  for (int round = 0; round < rounds(4000); ++round) {
    const Graph graph(random_line(random, 1 + round % 8, 2, round % 3 == 0 ? 5 : 100),
                      kBothRules[random() % 2]);
    std::vector<TwoSteps> jobs(graph.jobs());
    for (int job = 0; job < graph.jobs(); ++job)
      jobs[job] = {graph.route(job)[0].duration, graph.route(job)[1].duration};
    const TwoMachinePlan plan = solve_two_machines(jobs);
    ASSERT_EQ(plan.makespan, least_on_two_machines(jobs));
    ASSERT_EQ(best_order_on_two_machines(graph), plan.order);
    ASSERT_EQ(make_schedule(graph, orders_of(graph, plan.order)).value().makespan, plan.makespan);
  }
}

TEST(TwoMachines, TheBoundNeverPassesTheOptimumOfAnyShop) {
  std::mt19937_64 random(2);
  int stronger = 0;
  for (int round = 0; round < rounds(4000); ++round) {
    const Instance instance =
        round % 2 == 0 ? random_shop(random, {4, 3, 4, 9}) : random_line(random, 3, 2 + round % 3);
    const Graph graph(instance, Swaps::allowed);
    if (graph.arcs() > 64) continue;
    ASSERT_LE(root_bound(graph) * graph.clock().step, enumerate_best(instance, Swaps::allowed).makespan())
        << describe(instance);
    stronger += root_bound(graph) > std::ranges::max(machine_bounds(graph)) ? 1 : 0;
  }
  EXPECT_GT(stronger, rounds(100));
}

}  // namespace blockshop::testing

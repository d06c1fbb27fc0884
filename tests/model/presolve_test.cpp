#include "model/presolve/presolve.hpp"

#include <gtest/gtest.h>

#include "helpers/enumerate.hpp"
#include "helpers/shops.hpp"
#include "model/timing/plan_orders.hpp"

namespace blockshop::testing {

TEST(Presolve, LeavesATextbookShopOfEachRuleThatCannotBind) {
  const std::vector<std::function<void(Shop&)>> changes{
      [](Shop& shop) { shop.jobs[0].deadline = 10'000'001; },
      [](Shop& shop) { shop.jobs[0].steps[0].max_wait = 10'000'001; },
      [](Shop& shop) {
        shop.machines[1].down = {{10'000'001, 10'000'002}};
      },
      [](Shop& shop) {
        shop.machines[1].down = {{0, 7}};
      },
      [](Shop& shop) { shop.machines[0].buffer = 1; },
      [](Shop& shop) { shop.machines[2].clearance = 7; },
      [](Shop& shop) { shop.jobs[0].steps[2].setup = 7; },
      [](Shop& shop) {
        shop.machines[2].changeovers = {{"1", "0", 7}};
      },
      [](Shop& shop) {
        for (Job& job : shop.jobs) job.release = 1'800'000'001;
      }};
  for (const auto& change : changes) {
    Shop changed = shop("0:10 1:20 2:30 / 0:20 1:10").shop();
    change(changed);
    const Graph stated(Instance(changed), Swaps::allowed);
    ASSERT_FALSE(stated.is_textbook()) << &change - changes.data();
    const Graph graph = presolved(stated).value();
    EXPECT_TRUE(graph.is_textbook()) << &change - changes.data();
    EXPECT_EQ(std::pair(graph.clock().origin, graph.clock().step),
              std::pair(changed.jobs[0].release, Time{10}));
  }
}

TEST(Presolve, DropsADeadlineOnlyIfNoPlanThatIsLookedForCanMissIt) {
  Shop dated = shop("0:10 1:20 / 0:20 1:10").shop();
  dated.jobs[0].deadline = 45;
  const Graph stated(Instance(dated), Swaps::allowed);
  EXPECT_TRUE(presolved(stated).value().has(GraphFeature::kDates));
  EXPECT_TRUE(presolved(stated, 50).value().has(GraphFeature::kDates));
  EXPECT_FALSE(presolved(stated, 45).value().has(GraphFeature::kDates));
}

TEST(Presolve, KeepsThePlansOfRandomShops) {
  std::mt19937_64 random(61);
  int compared = 0;
  for (int round = 0; round < rounds(1500) && !HasFailure(); ++round) {
    const Case problem = random_case(random, 3, 2);
    const Graph stated = problem.graph();
    const std::optional<Plan> plan = enumerate_best(problem);
    if (!plan || stated.is_textbook()) continue;
    ++compared;
    const Schedule schedule = make_schedule(stated, orders_of(stated, *plan)).value();
    const Graph graph = presolved(stated, round % 2 == 0 ? plan->makespan() : kNoBound).value();
    const Schedule same = restated(stated, schedule, graph);
    EXPECT_EQ(to_plan(problem.instance, graph, same).operations,
              to_plan(problem.instance, stated, schedule).operations)
        << describe(problem);
    EXPECT_EQ(restated(stated, schedule.value, graph), same.value) << describe(problem);
    EXPECT_EQ(restated(graph, same.value, stated), schedule.value) << describe(problem);
  }
  EXPECT_GT(compared, rounds(1000));
}

}  // namespace blockshop::testing

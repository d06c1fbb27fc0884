#include <gtest/gtest.h>

#include "blockshop/error.hpp"
#include "checker/deadlines.hpp"
#include "model/shop/limits.hpp"
#include "small_shops.hpp"

namespace blockshop::testing {

TEST(Value, IsWorkedOutFromTheShop) {
  Shop rules = shop("0:2 1:3 / 0:4 / 1:1").shop();
  rules.jobs[0].due = 3;
  rules.jobs[0].weight = 0.25;
  rules.jobs[1].due = 9;
  rules.jobs[1].release = 1;
  rules.jobs[2].weight = 3;
  const Instance instance(rules);
  const Plan plan{{{0, 2, 2}, {2, 5, 5}, {2, 6, 6}, {0, 1, 1}}};
  EXPECT_EQ(value_of(instance, plan, Objective::makespan), 6);
  EXPECT_EQ(value_decimals(instance, Objective::makespan), 0);
  EXPECT_EQ(value_decimals(instance, Objective::tardiness), 2);
  EXPECT_EQ(value_of(instance, plan, Objective::tardiness), 25 * 2);
  EXPECT_EQ(value_of(instance, plan, Objective::flow_time), 25 * 5 + 100 * 5 + 300 * 1);
}

TEST(Value, IsRefusedPastTheLimit) {
  const Instance instance = shop("0:0 / 0:0");
  const auto ending_at = [](Time end) { return Plan{{{end, end, end}, {end, end, end}}}; };
  EXPECT_EQ(value_of(instance, ending_at(kMaxTotalTime / 2), Objective::flow_time), kMaxTotalTime);
  EXPECT_THROW(value_of(instance, ending_at(kMaxTotalTime / 2 + 1), Objective::flow_time), InputError);
}

TEST(Deadlines, CanBeLeftOutAndTheirOverrunAddedUp) {
  Shop rules = shop("0:2 / 0:3 / 0:1 / 0:1").shop();
  rules.jobs[0].deadline = 9;
  rules.jobs[1].deadline = 4;
  rules.jobs[2].deadline = 2;
  const Instance instance(rules);
  Plan plan{{{0, 2, 2}, {2, 5, 5}, {5, 6, 6}, {6, 7, 7}}};
  EXPECT_NE(verify(instance, plan), std::nullopt);
  EXPECT_EQ(verify_but_for_deadlines(instance, plan, Swaps::allowed), std::nullopt);
  EXPECT_EQ(overrun_of(instance, plan), 1 + 4);
  plan.operations[3] = {5, 6, 6};
  EXPECT_EQ(verify_but_for_deadlines(instance, plan, Swaps::allowed),
            "machine 0: job 3 enters at 5, but job 2 holds it until 6");
  plan.operations[1].end = plan.operations[2].end = Timing::kUnplanned - 1;
  EXPECT_EQ(overrun_of(instance, plan), kNoBound);
}

}  // namespace blockshop::testing

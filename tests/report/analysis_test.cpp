#include "report/analysis.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "blockshop/error.hpp"
#include "helpers/shops.hpp"
#include "model/schedule.hpp"
#include "report/gantt.hpp"

namespace blockshop::gantt {
namespace {

using testing::shop;

// The second job waits on machine 0 from 2 to 5, which keeps the third from starting.
constexpr const char* kHolding = "0:1 1:4 / 0:1 1:4 / 0:7";
Plan holding_plan() { return {{{0, 1, 1}, {1, 5, 5}, {1, 2, 5}, {5, 9, 9}, {5, 12, 12}}}; }

TEST(CriticalPath, PassesThroughABlockedJob) {
  EXPECT_EQ(critical_path(shop(kHolding), holding_plan()), (std::vector{0, 1, 4}));
}

TEST(CriticalPath, BeginsAtAStepThatStartsLate) {
  const Plan late{{{0, 2, 2}, {3, 4, 4}, {4, 6, 6}}};
  EXPECT_EQ(critical_path(shop("0:2 / 0:1 1:2"), late), (std::vector{1, 2}));
}

TEST(MachineUse, TellsBlockedFromBusyAndIdle) {
  EXPECT_EQ(machine_use(shop(kHolding), holding_plan()), (std::vector<MachineUse>{{9, 3, 0}, {8, 0, 4}}));
}

Time duration_of(const Plan& plan, const std::vector<int>& path) {
  Time reached = 0;
  for (const int operation : path) {
    EXPECT_EQ(plan.operations[operation].start, reached);
    reached = plan.operations[operation].end;
  }
  return reached;
}

TEST(CriticalPath, RunsFromZeroToTheMakespanOfRandomPlans) {
  std::mt19937_64 random(1);
  for (int plans = 0; plans < testing::rounds(20'000);) {
    const Instance instance = testing::random_shop(random);
    const Graph graph(instance, Swaps::allowed);
    Orders orders = job_after_job(graph).orders;
    for (auto& order : orders) std::shuffle(order.begin(), order.end(), random);
    const auto schedule = make_schedule(graph, orders);
    if (!schedule) continue;
    const Plan plan = to_plan(instance, graph, *schedule);
    ASSERT_EQ(duration_of(plan, critical_path(instance, plan)), plan.makespan())
        << testing::describe(instance);
    if (++plans % 50 == 0) {
      ASSERT_EQ(gantt_svg(instance, plan).find("nan"), std::string::npos) << testing::describe(instance);
    }
  }
}

TEST(Chart, RefusesAnInvalidPlan) {
  Plan buffered = holding_plan();
  buffered.operations.back() = {2, 9, 9};
  EXPECT_THROW(gantt_svg(shop(kHolding), buffered), InputError);
  EXPECT_THROW(gantt_html(shop(kHolding), Plan{}), InputError);
}

}  // namespace
}  // namespace blockshop::gantt

#include "report/critical_path.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "analysis/machine_use.hpp"
#include "blockshop/error.hpp"
#include "helpers/shops.hpp"
#include "model/timing/schedule.hpp"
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

TEST(CriticalPath, PassesThroughSetUpsAndAFullBuffer) {
  // The third job holds machine 0 until the second has left the one place before machine 1.
  const Shop stated{.jobs = {{"a", {{0, 1}, {1, 5}}},
                             {"b", {{0, 1}, {1, 1}}},
                             {"c", {{0, 1}, {1, 1}}},
                             {"d", {{.machine = 0, .duration = 9, .setup = 2}}}},
                    .machines = {{"x"}, {.label = "y", .buffer = 1}}};
  const Plan plan{{{0, 1, 1}, {1, 6, 6}, {1, 2, 2}, {6, 7, 7}, {2, 3, 6}, {7, 8, 8}, {8, 17, 17}}};
  ASSERT_EQ(verify(Instance(stated), plan), std::nullopt);
  EXPECT_EQ(critical_path(Instance(stated), plan), (std::vector{0, 1, 6}));
}

TEST(MachineUse, TellsBlockedFromWorkingAndIdle) {
  const Instance instance = shop(kHolding);
  const auto uses = machine_use(instance, holding_plan(), placements_of(instance, holding_plan()));
  EXPECT_EQ(uses[0].shares, (Shares{9.0 / 12, 0, 3.0 / 12, 0, 0}));
  EXPECT_EQ(uses[1].shares, (Shares{8.0 / 12, 0, 0, 0, 4.0 / 12}));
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

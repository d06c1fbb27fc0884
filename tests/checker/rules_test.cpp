#include <gtest/gtest.h>

#include "checker/replanning.hpp"
#include "small_shops.hpp"

namespace blockshop::testing {
namespace {

constexpr Timing kOpen{Timing::kUnplanned, Timing::kUnplanned, Timing::kUnplanned};

std::string broken_rule(const Shop& rules, std::vector<Timing> timings, Swaps swaps = Swaps::allowed) {
  return verify(Instance(rules), {std::move(timings)}, swaps).value_or("valid");
}

std::string broken_past(const Shop& rules, std::vector<Timing> timings, Time now,
                        Swaps swaps = Swaps::allowed) {
  return verify_past(Instance(rules), {std::move(timings)}, now, swaps).value_or("valid");
}

}  // namespace

TEST(Rules, OfDatesAndWaits) {
  Shop rules = shop("0:2 1:3").shop();
  rules.jobs[0].release = 1;
  rules.jobs[0].deadline = 8;
  rules.jobs[0].steps[0].max_wait = 1;
  EXPECT_EQ(broken_rule(rules, {{2, 4, 5}, {5, 8, 8}}), "valid");
  EXPECT_EQ(broken_rule(rules, {{0, 2, 2}, {2, 5, 5}}), "job 0 step 0 starts at 0, before its release at 1");
  EXPECT_EQ(broken_rule(rules, {{4, 6, 6}, {6, 9, 9}}),
            "job 0 step 1 ends at 9, after the job's deadline at 8");
  EXPECT_EQ(broken_rule(rules, {{1, 3, 5}, {5, 8, 8}}),
            "job 0 step 0 ends at 3 and has a max_wait of 1, but the next step starts at 5");
}

TEST(Rules, OfGapsCountOnlyNeighbours) {
  Shop rules = shop("0:1 / 0:1 / 0:1").shop();
  rules.machines[0].clearance = 1;
  rules.machines[0].changeovers = {{"0", "2", 50}};
  rules.jobs[1].steps[0].setup = 2;
  EXPECT_EQ(broken_rule(rules, {{0, 1, 1}, {4, 5, 5}, {6, 7, 7}}), "valid");
  EXPECT_EQ(broken_rule(rules, {{0, 1, 1}, {9, 10, 10}, {4, 5, 5}}),
            "machine 0: job 2 enters at 4, but job 0 leaves at 1 and there must be a clearance of 1 and a "
            "changeover of 50 from 0 to 2 between them");
  EXPECT_EQ(broken_rule(rules, {{5, 6, 6}, {1, 2, 2}, {3, 4, 4}}),
            "machine 0: job 1 enters at 1 as the first, but its set-up takes 2");
  rules.jobs[1].family = "0";
  EXPECT_EQ(broken_rule(rules, {{2, 3, 3}, {4, 5, 5}, {0, 1, 1}}), "valid");
}

TEST(Rules, LetStepsOfNoLengthTakeAnyOrder) {
  Shop rules = shop("0:0 / 0:0").shop();
  rules.machines[0].changeovers = {{"0", "1", 5}};
  EXPECT_EQ(verify(Instance(rules), {{{0, 0, 0}, {0, 0, 0}}, {0, 1}}), std::nullopt);
  rules.machines[0].changeovers.push_back({"1", "0", 5});
  EXPECT_NE(broken_rule(rules, {{0, 0, 0}, {0, 0, 0}}), "valid");
}

TEST(Rules, KeepBlockedJobsOffAMachineThatIsDown) {
  Shop rules = shop("0:2 1:1").shop();
  rules.machines[0].down = {{2, 9}};
  EXPECT_EQ(broken_rule(rules, {{0, 2, 2}, {2, 3, 3}}), "valid");
  EXPECT_EQ(broken_rule(rules, {{0, 2, 3}, {3, 4, 4}}),
            "machine 0: job 0 is on it from 0 to 3, but it is down from 2 to 9");
}

TEST(Rules, OfUnitsAndOptions) {
  Shop rules = shop("0:2 0:1 / 1:2").shop();
  rules.machines[0].count = 2;
  rules.jobs[1].steps[0].alternatives = {{0, 4}};
  EXPECT_EQ(broken_rule(rules, {{0, 2, 2}, {2, 3, 3}, {0, 4, 4, 1, 1}}), "valid");
  EXPECT_EQ(broken_rule(rules, {{0, 2, 2}, {2, 3, 3}, {0, 4, 4, 1, 0}}),
            "machine 0, unit 0: job 1 enters at 0, but job 0 holds it until 3");
  EXPECT_EQ(broken_rule(rules, {{0, 2, 2}, {2, 3, 3}, {0, 4, 4, -1}}),
            "job 1 step 0 is on another machine than 1 or 0");
  EXPECT_EQ(broken_rule(rules, {{0, 2, 2}, {2, 3, 3}, {0, 4, 4, 1, 2}}),
            "job 1 step 0 is on unit 2 of machine 0, which has a count of 2; units are numbered from 0");
  EXPECT_EQ(broken_rule(rules, {{0, 2, 2}, {2, 3, 3, 0, 1}, {0, 2, 2}}),
            "job 0 step 0 is on machine 0, unit 0, and must keep that unit as the next step follows there at "
            "once");
}

TEST(Rules, CountThePlacesOfASharedStore) {
  Shop rules = shop("0:1 1:1 / 0:1 2:1").shop();
  rules.stores = {{"Rack", 1}};
  rules.machines[1].store = rules.machines[2].store = 0;
  EXPECT_EQ(broken_rule(rules, {{0, 1, 1}, {2, 3, 3}, {1, 2, 2}, {5, 6, 6}}), "valid");
  EXPECT_EQ(broken_rule(rules, {{0, 1, 1}, {3, 4, 4}, {1, 2, 2}, {5, 6, 6}}),
            "store Rack: job 1 enters at 2, but there is room for only 1");
}

TEST(Rules, LetARingTurnThroughAFreePlace) {
  Shop rules = shop("0:3 1:3 / 1:3 0:3 / 2:1 1:1").shop();
  rules.machines[1].buffer = 1;
  std::vector<Timing> timings{{0, 3, 3}, {3, 6, 6}, {0, 3, 3}, {3, 6, 6}, {0, 1, 4}, {6, 7, 7}};
  EXPECT_EQ(broken_rule(rules, timings, Swaps::forbidden), "valid");
  timings[4].leave = 1;
  EXPECT_EQ(broken_rule(rules, timings, Swaps::forbidden),
            "time 3: jobs 0, 1 cannot move one after another without a swap");
}

TEST(Rules, AreCheckedWithoutASearchInALargeRing) {
  constexpr int kJobs = 20'000;
  Shop rules{.stores = {{"Rack", 1}}};
  Plan plan;
  for (int job = 0; job < kJobs; ++job) {
    rules.machines.push_back({.label = std::to_string(job), .store = 0});
    rules.jobs.push_back({std::to_string(job), {{job, 1}, {(job + 1) % kJobs, 1}}});
    plan.operations.insert(plan.operations.end(), {{0, 1, 1}, {1, 2, 2}});
  }
  EXPECT_EQ(verify(Instance(rules), plan, Swaps::forbidden), std::nullopt);
}

TEST(Past, IsCheckedAgainstTheChangedShop) {
  Shop rules = shop("0:4 1:2 / 0:1").shop();
  const std::vector<Timing> earlier{{0, 4, 4}, {4, 6, 6}, kOpen};
  rules.machines[1].down = {{4, 20}};
  EXPECT_EQ(broken_past(rules, earlier, 4), "valid");
  EXPECT_EQ(broken_past(rules, earlier, 5),
            "machine 1: job 0 is on it from 4 to 6, but it is down from 4 to 20");
  rules.machines[1].down.clear();
  rules.jobs[0].steps[0].duration = 7;
  EXPECT_EQ(broken_past(rules, earlier, 3), "valid");
  EXPECT_EQ(broken_past(rules, earlier, 5), "job 0 step 0 leaves at 4, before it ends at 7");
}

TEST(Past, HasSwapsOnlyBeforeNow) {
  const Shop rules = shop("0:3 1:3 / 1:3 0:3").shop();
  const std::vector<Timing> ring{{0, 3, 3}, {3, 6, 6}, {0, 3, 3}, {3, 6, 6}};
  EXPECT_EQ(broken_past(rules, ring, 3, Swaps::forbidden), "valid");
  EXPECT_EQ(broken_past(rules, ring, 4, Swaps::forbidden),
            "time 3: jobs 0, 1 cannot move one after another without a swap");
}

TEST(Past, MustBeKeptByTheNewPlan) {
  const Instance instance = shop("0:2 1:2 / 1:1");
  const Plan earlier{{{0, 2, 4}, {4, 6, 6}, kOpen}};
  const auto change = [&](std::vector<Timing> timings) {
    return verify_kept(instance, earlier, 3, {std::move(timings)}).value_or("kept");
  };
  EXPECT_EQ(change({{0, 2, 3}, {3, 5, 5}, {5, 6, 6}}), "kept");
  EXPECT_EQ(change({{1, 3, 3}, {3, 5, 5}, {5, 6, 6}}), "job 0 step 0 has started at 0, not at 1");
  EXPECT_EQ(change({{0, 2, 2}, {2, 4, 4}, {5, 6, 6}}), "job 0 step 0 leaves at 2, which is in the past at 3");
  EXPECT_EQ(change({{0, 2, 3}, {3, 5, 5}, {0, 1, 1}}), "job 1 step 0 starts at 0, which is in the past at 3");
}

}  // namespace blockshop::testing

// Steps of no length that meet on one unit at one instant.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <random>

#include "small_shops.hpp"

namespace blockshop::testing {
namespace {

struct TiedStay {
  const Job* job;
  Time setup;
  Time time;
};

/// The plain reference: every order of one unit's stays, which are listed job by job in route order.
bool has_order(const Machine& machine, const std::vector<TiedStay>& stays, unsigned taken = 0,
               const TiedStay* last = nullptr) {
  if (taken + 1 == 1U << stays.size()) return true;
  for (std::size_t index = 0; index < stays.size(); ++index) {
    const TiedStay& stay = stays[index];
    if ((taken >> index & 1U) != 0) continue;
    if (index > 0 && stays[index - 1].job == stay.job && (taken >> (index - 1) & 1U) == 0) continue;
    Time earliest = stay.setup;
    if (last != nullptr) {
      for (const auto& [from, to, time] : machine.changeovers)
        if (from == last->job->family && to == stay.job->family) earliest = time;
      if (last->job->family == stay.job->family) earliest = 0;
      earliest += last->time;
    }
    if (stay.time >= earliest && has_order(machine, stays, taken | 1U << index, &stay)) return true;
  }
  return false;
}

/// A plan in which each job does all of its steps at one instant.
Plan all_at(const Shop& rules, Time time) {
  Plan plan;
  for (const Job& job : rules.jobs)
    plan.operations.insert(plan.operations.end(), job.steps.size(), {time, time, time});
  return plan;
}

}  // namespace

TEST(Ties, KeepAJobsOwnRouteWhateverTheTurnsSay) {
  Shop rules = shop("0:0 1:0 0:0").shop();
  rules.jobs[0].steps[0].setup = 2;
  Plan plan = all_at(rules, 0);
  for (const Swaps swaps : {Swaps::allowed, Swaps::forbidden}) {
    for (const std::vector<int>& turns : {std::vector<int>{}, {0, 1, 2}, {2, 1, 0}}) {
      plan.turns = turns;
      EXPECT_EQ(
          verify(Instance(rules), plan, swaps),
          "machine 0: job 0 enters at 0 as the first, but its set-up takes 2, and no other order of the "
          "steps of no length works");
    }
    EXPECT_EQ(verify(Instance(rules), all_at(rules, 2), swaps), std::nullopt);
  }
}

TEST(Ties, AgreeWithTryingEveryOrder) {
  std::mt19937_64 random(1);
  const auto draw = [&](int count) { return static_cast<int>(random() % count); };
  constexpr int kRounds = 3000;
  int valid = 0;
  for (int round = 0; round < kRounds; ++round) {
    Shop rules{.machines = {{.label = "A", .count = 1 + draw(2)}, {.label = "B"}}};
    for (const char* from : {"w", "x", "y"})
      for (const char* to : {"w", "x", "y"})
        if (*from != *to && draw(4) == 0) rules.machines[0].changeovers.push_back({from, to, 2 * draw(2)});
    Plan plan;
    for (int job = 1 + draw(4); job > 0; --job) {
      Job& added = rules.jobs.emplace_back();
      added.label = std::to_string(job);
      added.family = std::string(1, "wxyz"[draw(4)]);
      const Time time = 1 + draw(3);
      for (int machine = draw(2), steps = 1 + draw(4); steps > 0; --steps, machine = 1 - machine) {
        added.steps.push_back({machine, 0});
        added.steps.back().setup = draw(3) == 0 ? 1 + draw(2) : 0;
        plan.operations.push_back({time, time, time, 0, draw(rules.machines[machine].count)});
        if (round % 2 == 0) plan.turns.push_back(draw(6));
      }
    }
    std::vector<TiedStay> stays[2][2];  // by machine and unit
    auto timing = plan.operations.begin();
    for (const Job& job : rules.jobs)
      for (const Step& step : job.steps) {
        stays[step.machine][timing->unit].push_back({&job, step.setup, timing->start});
        ++timing;
      }
    const bool expected = has_order(rules.machines[0], stays[0][0]) &&
                          has_order(rules.machines[0], stays[0][1]) &&
                          has_order(rules.machines[1], stays[1][0]);
    const auto violation = verify(Instance(rules), plan, round % 3 == 0 ? Swaps::forbidden : Swaps::allowed);
    ASSERT_EQ(!violation, expected) << "round " << round << ": " << violation.value_or("valid");
    valid += expected ? 1 : 0;
  }
  EXPECT_GT(valid, kRounds / 5);
  EXPECT_LT(valid, kRounds * 4 / 5);
}

TEST(Ties, AreFoundAgainInShuffledPlansWithChangeovers) {
  std::mt19937_64 random(2);
  const auto draw = [&](int count) { return static_cast<int>(random() % count); };
  for (int round = 0; round < 40; ++round) {
    const int families = 3 + draw(12);
    Shop rules{.machines = {{.label = "A"}}};
    std::map<std::pair<int, int>, Time> listed;
    for (int from = 0; from < families; ++from) {
      for (int to = 0; to < families; ++to) {
        if (from == to || draw(3) == 0) continue;
        listed[{from, to}] = 3 * draw(2);
        rules.machines[0].changeovers.push_back(
            {std::to_string(from), std::to_string(to), listed[{from, to}]});
      }
    }
    // Each job starts as soon as it can after the one before. Most jobs that would have to wait are left out.
    std::vector<std::pair<Job, Time>> jobs;
    Time time = 2;
    for (int last = 0; jobs.size() < 150;) {
      const int family = draw(families);
      Job job{std::to_string(jobs.size()), {{0, 0}}};
      job.family = std::to_string(family);
      job.steps[0].setup = draw(3);
      const Time gap = family == last                    ? 0
                       : listed.contains({last, family}) ? listed[{last, family}]
                                                         : job.steps[0].setup;
      if (gap > 0 && draw(1 + round) > 0) continue;
      jobs.emplace_back(job, time += gap);
      last = family;
    }
    std::shuffle(jobs.begin(), jobs.end(), random);
    Plan plan;
    for (const auto& [job, start] : jobs) {
      rules.jobs.push_back(job);
      plan.operations.push_back({start, start, start});
    }
    ASSERT_EQ(verify(Instance(rules), plan), std::nullopt) << "round " << round;
  }
}

// The search throws if it takes too many steps, so passing shows that it goes straight to an order.
TEST(Ties, OfThousandsOfJobsAreOrderedWithoutTurns) {
  for (const int families : {40, 5000}) {
    Shop rules{.machines = {{.label = "A"}, {.label = "B"}}};
    for (int job = 0; job < 5000; ++job) {
      rules.jobs.push_back({std::to_string(job), {{0, 0}, {1, 0}, {0, 0}}});
      rules.jobs.back().family = std::to_string(job % families);
      rules.jobs.back().steps[0].setup = job % families == 7 || job >= 2 * families ? 1 + job % 3 : 0;
      rules.jobs.back().steps[2].setup = job % 5;
    }
    // Family 7 must be the first, and family 3 the last.
    rules.jobs.push_back({"after", {{0, 1}}});
    rules.jobs.back().family = "3";
    rules.jobs.back().steps[0].setup = 9;
    Plan plan = all_at(rules, 5);
    plan.operations.back() = {5, 6, 6};
    EXPECT_EQ(verify(Instance(rules), plan), std::nullopt);
  }
}

}  // namespace blockshop::testing

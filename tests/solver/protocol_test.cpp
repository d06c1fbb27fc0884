// The real master and workers under seeded schedules of delay, stealing, stops and crashes.
#include <gtest/gtest.h>

#include <algorithm>

#include "helpers/shops.hpp"
#include "simulation/simulation.hpp"

namespace blockshop::simulation {
namespace {

/// Far longer than any of these runs needs. Reaching it means that the run would never end.
constexpr double kForever = 600;

/// Runs of one search, each on a cluster of its own, which share a checkpoint.
class Campaign {
 public:
  explicit Campaign(std::uint64_t seed) : random_(seed), tree_(1 + random_() % 400, seed, true) {
    options.time_limit.reset();
    options.checkpoint_every = draw(0.005, 0.2);
    options.on_progress = [this](const Progress& progress) {
      ASSERT_LE(progress.lower_bound, tree_.optimum().makespan);
    };
  }

  double draw(double least, double most) { return std::uniform_real_distribution(least, most)(random_); }

  Scenario cluster() {
    const double delay = random_() % 2 == 0 ? 0.001 : 0.03;
    return {.ranks = 1 + static_cast<int>(random_() % 8),
            .threads = 1 + static_cast<int>(random_() % 3),
            .leaf_seconds = draw(0.0002, 0.003),
            .latency = draw(0, delay),
            .jitter = draw(delay / 10, delay),
            .crash_at = kForever,
            .seed = random_()};
  }

  Report run(const Scenario& scenario) {
    const Graph& graph = tree_.graph();
    const Checkpoint start =
        saved_.empty() ? Checkpoint{job_after_job(graph), 1} : parse_checkpoint(graph, saved_, "saved");
    return simulate(tree_, scenario, options, start,
                    [&](const Checkpoint& state) { saved_ = format_checkpoint(graph, state); });
  }

  void expect_proof(const Report& report) const {
    ASSERT_TRUE(report.result) << "the run does not end";
    EXPECT_TRUE(report.result->optimal());
    EXPECT_EQ(report.result->makespan, tree_.optimum().makespan);
  }

  int least_visits() const { return std::ranges::min(tree_.visits()); }
  int most_visits() const { return std::ranges::max(tree_.visits()); }

  Options options;

 private:
  std::mt19937_64 random_;
  MockTree tree_;
  std::string saved_;
};

TEST(Protocol, CoversEachLeafExactlyOnce) {
  std::uint64_t steals = 0;
  for (int seed = 0; seed < testing::rounds(1000) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Campaign campaign(seed);
    const Report report = campaign.run(campaign.cluster());
    campaign.expect_proof(report);
    EXPECT_EQ(campaign.least_visits(), 1);
    EXPECT_EQ(campaign.most_visits(), 1);
    steals += report.steals;
  }
  EXPECT_GT(steals, 2U * testing::rounds(1000));
}

TEST(Protocol, AStopAndAResumeNeitherLoseNorRepeatALeaf) {
  int stops = 0;
  for (int seed = 0; seed < testing::rounds(500) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Campaign campaign(seed);
    for (int run = 0; run < 3; ++run) {
      campaign.options.time_limit = campaign.draw(0, 0.15);
      const Report report = campaign.run(campaign.cluster());
      ASSERT_TRUE(report.result);
      stops += report.result->stopped_by == StoppedBy::time_limit ? 1 : 0;
    }
    campaign.options.time_limit.reset();
    campaign.expect_proof(campaign.run(campaign.cluster()));
    EXPECT_EQ(campaign.least_visits(), 1);
    EXPECT_EQ(campaign.most_visits(), 1);
  }
  EXPECT_GT(stops, testing::rounds(500) / 2);
}

TEST(Protocol, CoversEachLeafAcrossCrashes) {
  int crashes = 0;
  for (int seed = 0; seed < testing::rounds(1000) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Campaign campaign(seed);
    for (int run = 0; run < 3; ++run) {
      Scenario doomed = campaign.cluster();
      doomed.crash_at = campaign.draw(0, 0.2);
      crashes += campaign.run(doomed).result ? 0 : 1;
    }
    campaign.expect_proof(campaign.run(campaign.cluster()));
    EXPECT_GE(campaign.least_visits(), 1);
  }
  EXPECT_GT(crashes, testing::rounds(1000));
}

// Ranks search on between listing a proof and dropping it, so here a leaf may be visited twice.
TEST(Protocol, CoversEachLeafWhenTrialsInterruptTheProof) {
  int trials = 0;
  for (int seed = 0; seed < testing::rounds(300) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Campaign campaign(seed);
    Report report;
    for (const double crash_at : {campaign.draw(0, 0.5), kForever}) {
      Scenario scenario = campaign.cluster();
      scenario.wild_estimates = true;
      scenario.crash_at = crash_at;
      report = campaign.run(scenario);
      trials += report.trees > 1 ? 1 : 0;
    }
    campaign.expect_proof(report);
    EXPECT_GE(campaign.least_visits(), 1);
  }
  EXPECT_GT(trials, testing::rounds(300) / 4);
}

}  // namespace
}  // namespace blockshop::simulation

#include "planner/competition.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>

namespace blockshop::testing {
namespace {

/// The share of 20,000 slices that the second method gets, if each method's makespan is this function of its
/// slices.
double second_share(auto first, auto second, double steady_gain = 0) {
  constexpr int kSlices = 20'000;
  planner::Competition competition;
  competition.enter({.least_weight = 0.003, .most_gain = 0.1});
  competition.enter({.least_weight = 0.003, .most_gain = 0.1, .steady_gain = steady_gain});
  std::array<int, 2> slices{};
  for (int slice = 0; slice < kSlices; ++slice) {
    const int method = competition.next();
    const double count = ++slices[method];
    competition.record(method, kMillisecond, static_cast<Time>(method == 0 ? first(count) : second(count)));
  }
  return static_cast<double>(slices[1]) / kSlices;
}

double steady_gain(double slices) { return 100'000 - 1000 * std::log2(slices); }

}  // namespace

TEST(Competition, EqualMethodsShareAlikeThoughMoreEffortGivesBetterPlans) {
  EXPECT_NEAR(second_share(steady_gain, steady_gain), 0.5, 0.01);
}

TEST(Competition, AMethodFarBehindGetsLittleButNotNothing) {
  const double share = second_share(steady_gain, [](double slices) { return 1.1 * steady_gain(slices); });
  EXPECT_LT(share, 0.01);
  EXPECT_GT(share, 0.001);
}

TEST(Competition, AMethodThatIsKnownToKeepGainingIsNotStarvedBeforeItCanOvertake) {
  const auto flat = [](double /*slices*/) { return 85'000.0; };
  EXPECT_LT(second_share(flat, steady_gain), 0.01);
  EXPECT_GT(second_share(flat, steady_gain, 0.02), 0.45);
}

TEST(Competition, AHopelessMethodDoesNotHoldUpOneThatNeedsLongForItsFirstPlan) {
  planner::Competition competition;
  for (int method = 0; method < 2; ++method) competition.enter({.least_weight = 0.003, .most_gain = 0.1});
  competition.set_incumbent(1000);
  competition.record(1, kMillisecond, 5000);
  EXPECT_GT(competition.share(0), 0.99);
}

TEST(Competition, AMethodThatStartsBadlyAndKeepsGainingTakesOver) {
  EXPECT_GT(second_share([](double /*slices*/) { return 94'000.0; }, steady_gain), 0.95);
}

}  // namespace blockshop::testing

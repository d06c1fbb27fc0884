#include "master/time_left.hpp"

#include <gtest/gtest.h>

#include <limits>
#include <random>

namespace blockshop {
namespace {

TEST(TimeLeft, StaysWithinAFactorOfThreeOfWildEstimates) {
  std::mt19937_64 random(1);
  std::lognormal_distribution<double> error(0, 1);
  TimeLeft countdown;
  for (int second = 1; second < 570; ++second) {
    const double left = 600 - second;
    const double ratio = countdown.update(second, left * error(random)).value() / left;
    if (second < 10) continue;
    ASSERT_GT(ratio, 1.0 / 3) << second;
    ASSERT_LT(ratio, 3) << second;
  }
}

TEST(TimeLeft, RecoversFromAnEstimateOfNothing) {
  TimeLeft countdown;
  countdown.update(1, 0);
  for (int second = 2; second < 60; ++second) countdown.update(second, 160 - second);
  EXPECT_GT(countdown.update(60, 100).value(), 100.0 / 3);
}

TEST(TimeLeft, SaysNothingWithoutAFiniteEstimateAndCountsDownWithoutANewOne) {
  TimeLeft countdown;
  EXPECT_EQ(countdown.update(1, std::nullopt), std::nullopt);
  EXPECT_EQ(countdown.update(2, std::numeric_limits<double>::infinity()), std::nullopt);
  EXPECT_EQ(countdown.update(3, 100), 100);
  EXPECT_EQ(countdown.update(5, std::nullopt), 98);
  countdown.restart(5);
  EXPECT_EQ(countdown.update(6, 100), std::nullopt);
  EXPECT_EQ(countdown.update(7, 9), 9);
}

}  // namespace
}  // namespace blockshop

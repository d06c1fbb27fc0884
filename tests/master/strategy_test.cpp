#include "master/strategy.hpp"

#include <gtest/gtest.h>

#include <limits>

namespace blockshop::testing {
namespace {

/// In ten seconds on a trial that is one above the lower bound.
int count_restarts(double tree_needs, double seconds_left) {
  Strategy strategy(101);
  RunSummary run{.value = 150, .lower_bound = 100, .seconds_left = seconds_left, .tree_needs = tree_needs};
  int restarts = 0;
  for (int tick = 1; tick <= 1000; ++tick) {
    run.searched = tick / 100.0;
    strategy.review(run);
    restarts += strategy.take_restart() ? 1 : 0;
    EXPECT_EQ(strategy.ceiling(), 101);
  }
  return restarts;
}

}  // namespace

TEST(Strategy, RestartsAHopelessTrialAtDoublingIntervals) { EXPECT_EQ(count_restarts(1e6, 60), 7); }

TEST(Strategy, KeepsATrialThatCanEndInThisRunOrALaterOne) {
  constexpr double kEndless = std::numeric_limits<double>::infinity();
  EXPECT_EQ(count_restarts(1, 60), 0);
  EXPECT_EQ(count_restarts(kEndless, kEndless), 0);
}

}  // namespace blockshop::testing

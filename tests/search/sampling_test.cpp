#include "search/sampling.hpp"

#include <gtest/gtest.h>

namespace blockshop::testing {

TEST(Sampling, KeepsTheExpectedValueOfEachSpecimenAndPrefersRoomyOnes) {
  const std::vector<SampledNode> level{{1, 1}, {1, 2}, {2, 2}, {1, 3}, {1, 4}, {100, 3}, {1, std::nullopt}};
  constexpr int kDraws = 20000;
  std::mt19937_64 random(17);
  std::vector<double> means(level.size());
  std::vector<int> times_kept(level.size());
  for (int draw = 0; draw < kDraws; ++draw) {
    std::vector<SampledNode> thinned = level;
    thin_out(thinned, 4, random);
    int kept = 0;
    for (std::size_t index = 0; index < level.size(); ++index) {
      means[index] += thinned[index].stands_for / kDraws;
      if (thinned[index].stands_for == 0) continue;
      ++times_kept[index];
      ++kept;
    }
    ASSERT_EQ(kept, 4);
  }
  for (std::size_t index = 0; index < level.size(); ++index)
    EXPECT_NEAR(means[index] / level[index].stands_for, 1, 0.15) << index;
  EXPECT_GT(times_kept[4], 5 * times_kept[0]);
  EXPECT_EQ(times_kept[5], kDraws);
}

}  // namespace blockshop::testing

// The enumerator times its plans on the graph, so this test cannot be among the checker's own.
#include <gtest/gtest.h>

#include "helpers/enumerate.hpp"
#include "helpers/shops.hpp"

namespace blockshop::testing {

TEST(Verify, AcceptsEnumeratedOptimaAndNothingShorterWithoutSwaps) {
  std::mt19937_64 random(2);
  int shorter = 0;
  for (int round = 0; round < rounds(1000); ++round) {
    const Instance instance = random_shop(random);
    const Plan with = enumerate_best(instance, Swaps::allowed);
    const Plan without = enumerate_best(instance, Swaps::forbidden);
    ASSERT_EQ(verify(instance, with, Swaps::allowed), std::nullopt) << describe(instance);
    ASSERT_EQ(verify(instance, without, Swaps::forbidden), std::nullopt) << describe(instance);
    if (with.makespan() == without.makespan()) continue;
    ++shorter;
    ASSERT_TRUE(verify(instance, with, Swaps::forbidden)) << describe(instance);
  }
  EXPECT_GT(shorter, 0);
}

}  // namespace blockshop::testing

// How the ranks of one machine share its cores and GPUs.
#include <gtest/gtest.h>

#include "net/host.hpp"
#include "solver/thread_configs.hpp"

namespace blockshop {
namespace {

TEST(Sharing, UnboundRanksSplitTheCoresAndEachGetsOne) {
  const std::vector<std::vector<int>> three_on_two(3, {0, 1});
  for (int rank = 0; rank < 3; ++rank) EXPECT_EQ(net::describe_host(three_on_two, rank).cores, 1);
  EXPECT_EQ(net::describe_host({{0}, {1}}, 1).cores, 1);
}

TEST(Sharing, ALoneRankTakesEveryGpu) {
  EXPECT_EQ(share_gpus(3, {}).indices, (std::vector{0, 1, 2}));
  EXPECT_TRUE(share_gpus(0, {}).indices.empty());
}

TEST(Sharing, EveryGpuAndEveryRankIsUsed) {
  for (int gpus = 1; gpus <= 5; ++gpus) {
    for (int ranks = 1; ranks <= 9; ++ranks) {
      std::vector<int> users(gpus);
      for (int rank = 0; rank < ranks; ++rank) {
        const GpuShare share = share_gpus(gpus, {rank, ranks});
        EXPECT_FALSE(share.indices.empty());
        for (const int index : share.indices) ++users[index];
      }
      EXPECT_GE(std::ranges::min(users), 1);
      EXPECT_EQ(std::ranges::max(users), share_gpus(gpus, {0, ranks}).sharers);
    }
  }
}

}  // namespace
}  // namespace blockshop

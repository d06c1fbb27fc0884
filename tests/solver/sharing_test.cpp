// How the ranks of one machine share its cores and GPUs.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "net/host.hpp"
#include "solver/gpu_shares.hpp"

namespace blockshop {
namespace {

TEST(Sharing, UnboundRanksSplitTheCoresAndEachGetsOne) {
  const std::vector<std::vector<int>> three_on_two(3, {0, 1});
  for (int rank = 0; rank < 3; ++rank) EXPECT_EQ(net::describe_host(three_on_two, rank).cores, 1);
  EXPECT_EQ(net::describe_host({{0}, {1}}, 1).cores, 1);
}

using Gpus = std::vector<std::string>;

/// What each rank of a host takes, given what each sees. A GPU is a letter.
Gpus dealt(const Gpus& seen) {
  net::Host host{.local_ranks = static_cast<int>(seen.size())};
  std::vector<std::vector<gpu::Gpu>> visible;
  for (const std::string& letters : seen) {
    std::vector<gpu::Gpu>& gpus = visible.emplace_back();
    for (const char letter : letters) gpus.push_back({static_cast<int>(gpus.size()), "GPU", {letter}});
    host.gpus.push_back(uuids_of(gpus));
  }
  Gpus taken(seen.size());
  std::map<std::string, int> users;
  std::vector<GpuShare> shares;
  for (; host.local_rank < host.local_ranks; ++host.local_rank) {
    for (const GpuShare& share : share_gpus(visible[host.local_rank], host)) {
      taken[host.local_rank] += share.gpu.uuid;
      ++users[share.gpu.uuid];
      shares.push_back(share);
    }
  }
  for (const GpuShare& share : shares) EXPECT_EQ(share.sharers, users[share.gpu.uuid]);
  return taken;
}

TEST(Sharing, ALoneRankTakesEveryGpu) {
  EXPECT_EQ(share_gpus({{0, "GPU", "a"}, {1, "GPU", "b"}}, {}).size(), 2U);
  EXPECT_TRUE(share_gpus({}, {}).empty());
}

TEST(Sharing, RanksThatSeeTheSameGpusDealThemOutEvenly) {
  EXPECT_EQ(dealt({"abcde", "abcde"}), (Gpus{"ace", "bd"}));
  EXPECT_EQ(dealt({"ab", "ab", "ab", "ab", "ab"}), (Gpus{"a", "b", "a", "b", "a"}));
  EXPECT_EQ(dealt({"ab", "ba"}), (Gpus{"a", "b"}));
}

TEST(Sharing, RanksWithGpusOfTheirOwnUseThemAll) {
  EXPECT_EQ(dealt({"ab", "cd"}), (Gpus{"ab", "cd"}));
  EXPECT_EQ(dealt({"a", "b", "c"}), (Gpus{"a", "b", "c"}));
  EXPECT_EQ(dealt({"ab", "ab", "cd", "cd"}), (Gpus{"a", "b", "c", "d"}));
  EXPECT_EQ(dealt({"ab", "a", ""}), (Gpus{"b", "a", ""}));
}

TEST(Sharing, EveryGpuAndEveryRankIsUsedWhateverTheySee) {
  constexpr int kRanks = 3;
  constexpr int kGpus = 3;
  for (int views = 0; views < 1 << (kRanks * kGpus); ++views) {
    Gpus seen(kRanks);
    for (int bit = 0; bit < kRanks * kGpus; ++bit)
      if ((views >> bit & 1) != 0) seen[bit / kGpus] += static_cast<char>('a' + bit % kGpus);
    const Gpus taken = dealt(seen);
    const std::string used = taken[0] + taken[1] + taken[2];
    for (int rank = 0; rank < kRanks; ++rank) {
      EXPECT_EQ(taken[rank].empty(), seen[rank].empty());
      EXPECT_EQ(seen[rank].find_first_not_of(used), std::string::npos);
    }
  }
}

}  // namespace
}  // namespace blockshop

#include "solver/gpu_shares.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace blockshop {
namespace {

using RanksByGpu = std::map<std::string, std::vector<int>>;

/// The users of each GPU. All ranks of the host work this out, and come to the same answer.
RanksByGpu deal(const std::vector<std::vector<std::string>>& seen,
                const std::vector<std::string>& exclusive) {
  RanksByGpu viewers;
  for (int rank = 0; rank < std::ssize(seen); ++rank)
    for (const std::string& uuid : seen[rank]) viewers[uuid].push_back(rank);
  // GPUs and ranks with the least choice go first.
  std::vector<std::pair<std::size_t, std::string>> order;
  for (const auto& [uuid, ranks] : viewers) order.emplace_back(ranks.size(), uuid);
  std::ranges::sort(order);

  RanksByGpu users;
  std::vector<int> held(seen.size());
  for (const auto& [count, uuid] : order) {
    const int taker = std::ranges::min(viewers[uuid], {},
                                       [&](int rank) { return std::pair(held[rank], seen[rank].size()); });
    users[uuid].push_back(taker);
    ++held[taker];
  }
  const auto user_count = [&](const std::string& uuid) { return users[uuid].size(); };
  for (int rank = 0; rank < std::ssize(seen); ++rank) {
    std::vector<std::string> shareable = seen[rank];
    std::erase_if(shareable,
                  [&](const std::string& uuid) { return std::ranges::count(exclusive, uuid) > 0; });
    if (held[rank] == 0 && !shareable.empty())
      users[*std::ranges::min_element(shareable, {}, user_count)].push_back(rank);
  }
  return users;
}

}  // namespace

std::vector<std::string> uuids_of(const std::vector<gpu::Gpu>& gpus) {
  std::vector<std::string> uuids;
  uuids.reserve(gpus.size());
  for (const gpu::Gpu& gpu : gpus) uuids.push_back(gpu.uuid);
  return uuids;
}

std::vector<GpuShare> share_gpus(const std::vector<gpu::Gpu>& visible, const net::Host& host) {
  // Without MPI, nothing has filled `host.gpus`.
  std::vector<std::vector<std::string>> seen = host.gpus;
  seen.resize(host.local_ranks);
  seen[host.local_rank] = uuids_of(visible);
  const RanksByGpu users = deal(seen, host.exclusive_gpus);

  std::vector<GpuShare> shares;
  for (const gpu::Gpu& gpu : visible) {
    const std::vector<int>& ranks = users.at(gpu.uuid);
    if (std::ranges::count(ranks, host.local_rank) > 0)
      shares.push_back({gpu, static_cast<int>(ranks.size())});
  }
  if (shares.empty() && !visible.empty()) shares.push_back({visible.front(), gpu::GpuUse::kTaken});
  return shares;
}

}  // namespace blockshop

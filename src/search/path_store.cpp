#include "search/path_store.hpp"

#include <algorithm>
#include <limits>
#include <unordered_map>
#include <utility>

namespace blockshop {

PathStore::Id PathStore::insert(const Path& path) {
  Id id = kRoot;
  for (const Decision decision : path) release(std::exchange(id, extend(id, decision)));
  return id;
}

Path PathStore::path(Id id) const {
  Path path(depth(id));
  for (; id != kRoot; id = parent(id)) path[depth(id) - 1] = last(id);
  return path;
}

void PathStore::clear() {
  entries_.assign(1, {{}, kRoot, 0, 0});
  free_ = kRoot;
}

std::vector<Subtree> PathStore::cover(std::span<const Open> nodes, std::size_t max_decisions) const {
  std::vector<int> depths;
  depths.reserve(nodes.size());
  for (const Open& node : nodes) depths.push_back(depth(node.id));
  std::sort(depths.begin(), depths.end());
  int cut = std::numeric_limits<int>::max();
  std::size_t listed = 0;
  for (const int next : depths) {
    listed += next;
    if (listed <= max_decisions) continue;
    cut = next - 1;
    break;
  }

  std::vector<Subtree> subtrees;
  std::unordered_map<Id, std::size_t> listed_under;  // for entries at or below the cut
  std::vector<Id> climbed;
  for (const Open& node : nodes) {
    if (depth(node.id) < cut) {
      subtrees.push_back({path(node.id), node.bound});
      continue;
    }
    Id id = node.id;
    for (climbed.clear(); depth(id) > cut && !listed_under.contains(id); id = parent(id))
      climbed.push_back(id);
    const auto [known, is_new] = listed_under.try_emplace(id, subtrees.size());
    const std::size_t index = known->second;
    if (is_new) subtrees.push_back({path(id), node.bound});
    subtrees[index].bound = std::min(subtrees[index].bound, node.bound);
    for (const Id below : climbed) listed_under.emplace(below, index);
  }
  return subtrees;
}

}  // namespace blockshop

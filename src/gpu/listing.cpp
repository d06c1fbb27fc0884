#include "gpu/listing.hpp"

#include "blockshop/error.hpp"

namespace blockshop::gpu {
namespace {

void expect_sound(bool is_sound) {
  if (!is_sound) throw MachineError("a GPU returned a broken path");
}

}  // namespace

void check_decision(const Graph& graph, Decision decision) {
  const auto is_stay = [&](int stay) { return stay >= 0 && stay < graph.stays(); };
  expect_sound(is_stay(decision.first) && is_stay(decision.second) && decision.kind >= Decision::kOrder &&
               decision.kind <= Decision::kDrop &&
               graph.stay(decision.first).machine == graph.stay(decision.second).machine);
}

void Listing::add(const std::vector<Entry>& stack, const std::vector<Fork>& forks) {
  std::vector<PathStore::Id> ids(2 * forks.size(), PathStore::kRoot);  // by branch, once it has been met
  std::vector<int> unmet;
  for (const Entry& entry : stack) {
    int branch = entry.branch;
    for (; branch != kRoot; branch = forks[branch / 2].parent) {
      expect_sound(branch >= 0 && branch < std::ssize(ids) && unmet.size() <= forks.size());
      if (ids[branch] != PathStore::kRoot) break;
      unmet.push_back(branch);
    }
    PathStore::Id id = branch == kRoot ? PathStore::kRoot : ids[branch];
    for (; !unmet.empty(); unmet.pop_back()) {
      check_decision(graph_, forks[unmet.back() / 2].decision);
      id = ids[unmet.back()] = paths_.extend(id, decision_of(forks, unmet.back()));
    }
    expect_sound(paths_.depth(id) == entry.depth);
    nodes_.push_back({id, entry.bound});
  }
}

}  // namespace blockshop::gpu

#include "gpu/listing.hpp"

#include <algorithm>

#include "blockshop/error.hpp"

namespace blockshop::gpu {
namespace {

/// Calls `visit(entry, branch, depth)` once for each branch on the way to an entry, upwards and entry by
/// entry.
template <typename Visit>
void visit_branches(const std::vector<Entry>& stack, const std::vector<Fork>& forks, Visit visit) {
  constexpr int kUnseen = 0;
  std::vector<int> depths(2 * forks.size(), kUnseen);
  for (const Entry& entry : stack) {
    int branch = entry.branch;
    int depth = entry.depth;
    const auto exists = [&] { return branch >= 0 && branch < std::ssize(depths); };
    for (; depth > 0 && exists() && depths[branch] == kUnseen; branch = forks[branch / 2].parent) {
      depths[branch] = depth;
      visit(entry, branch, depth--);
    }
    if (depth == 0 ? branch != kRoot : !exists() || depths[branch] != depth)
      throw MachineError("a GPU returned a broken path");
  }
}

int deepest_cut(const std::vector<Entry>& stack, const std::vector<Fork>& forks, std::size_t max_decisions) {
  std::vector<std::size_t> branches_at(forks.size() + 1);
  std::vector<std::size_t> entries_at(forks.size() + 1);
  visit_branches(stack, forks, [&](const Entry& entry, int /*branch*/, int depth) {
    if (depth > std::ssize(forks)) throw MachineError("a GPU returned a broken path");
    ++branches_at[depth];
    entries_at[depth] += depth == entry.depth ? 1 : 0;
  });
  int cut = 0;
  for (std::size_t depth = 1, shallower = 0; depth < branches_at.size() && branches_at[depth] > 0; ++depth) {
    if (shallower + depth * branches_at[depth] > max_decisions) break;
    shallower += depth * entries_at[depth];
    cut = static_cast<int>(depth);
  }
  return cut;
}

}  // namespace

std::vector<Subtree> list_subtrees(const Tables& tables, const std::vector<Entry>& stack,
                                   const std::vector<Fork>& forks, std::size_t max_decisions) {
  const int cut = deepest_cut(stack, forks, max_decisions);
  if (cut == 0 && std::any_of(stack.begin(), stack.end(), [](const Entry& entry) { return entry.depth > 0; }))
    return {Subtree{}};

  std::vector<Subtree> subtrees;
  std::size_t listed = 0;
  // Roots have no branch to visit, and still keep their place in the order.
  const auto list_roots_below = [&](std::size_t height) {
    for (; listed < height; ++listed)
      if (stack[listed].depth == 0) subtrees.push_back({{}, stack[listed].bound});
  };
  visit_branches(stack, forks, [&](const Entry& entry, int branch, int depth) {
    if (depth != std::min(entry.depth, cut)) return;
    list_roots_below(&entry - stack.data());
    Subtree subtree{Path(depth), depth == entry.depth ? entry.bound : forks[branch / 2].bound};
    for (; depth > 0; branch = forks[branch / 2].parent)
      subtree.path[--depth] = tables.decision_of(order_of(forks.data(), branch));
    subtrees.push_back(std::move(subtree));
  });
  list_roots_below(stack.size());
  return subtrees;
}

}  // namespace blockshop::gpu

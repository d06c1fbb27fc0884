#pragma once

#include <vector>

#include "gpu/pool.hpp"
#include "model/graph/graph.hpp"
#include "search/path_store.hpp"

namespace blockshop::gpu {

/// Throws MachineError if the decision, which came from a device, does not belong to this graph.
void check_decision(const Graph& graph, Decision decision);

/// Turns copies of a device's stacks into subtrees, in their order.
class Listing {
 public:
  explicit Listing(const Graph& graph) : graph_(graph) {}

  void add(const Subtree& subtree) { nodes_.push_back({paths_.insert(subtree.path), subtree.bound}); }
  /// Throws MachineError if the copy is not sound.
  void add(const std::vector<Entry>& stack, const std::vector<Fork>& forks);

  std::vector<Subtree> cover(std::size_t max_decisions) const { return paths_.cover(nodes_, max_decisions); }

 private:
  const Graph& graph_;
  PathStore paths_;
  std::vector<PathStore::Open> nodes_;
};

}  // namespace blockshop::gpu

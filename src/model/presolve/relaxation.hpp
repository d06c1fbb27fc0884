#pragma once

#include <vector>

#include "model/timing/schedule.hpp"

namespace blockshop {

/// The textbook shop inside a graph: each step takes its quickest option, each machine has one unit, and all
/// other rules are left out. The methods for textbook shops run on it, and their plans are then timed under
/// the whole graph. Where its rules hardly bind, those plans are as good as on a textbook shop.
class Relaxation {
 public:
  /// The whole graph must outlive it.
  explicit Relaxation(const Graph& whole);

  const Graph& graph() const { return graph_; }
  /// The same orders for the whole graph, whose other rules they may break.
  Orders in_whole(const Orders& orders) const;

 private:
  GraphParts relax();

  const Graph& whole_;
  std::vector<int> whole_stays_;  // those that are used, job by job
  std::vector<int> first_whole_;  // by stay, and one more: where those that it joins begin in whole_stays_
  Graph graph_;
};

}  // namespace blockshop

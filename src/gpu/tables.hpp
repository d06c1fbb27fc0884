#pragma once

#include <cstdint>
#include <vector>

#include "gpu/layout.hpp"
#include "model/graph.hpp"
#include "model/subtree.hpp"

namespace blockshop::gpu {

/// The graph as the kernels read it. See Shop.
struct Tables {
  explicit Tables(const Graph& graph);

  Order order_of(Decision decision) const;
  /// Throws MachineError if the order, which came from a device, is not a pair.
  Decision decision_of(Order order) const;
  /// The bit of `other` in the row of `stay`.
  bool has_bit(const Word* matrix, int stay, int other) const;

  const Graph* graph;
  int pairs = 0;
  Time longest_job = 0;
  std::vector<Row> rows;
  std::vector<int> peers;
  std::vector<Word> rivals;
  std::vector<std::int64_t> durations;
  std::vector<std::int64_t> root_heads;
  std::vector<std::int64_t> root_tails;
};

}  // namespace blockshop::gpu

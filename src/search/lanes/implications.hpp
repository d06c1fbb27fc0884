#pragma once

#include <vector>

#include "model/graph/graph.hpp"
#include "model/graph/subtree.hpp"
#include "search/lanes/layout.hpp"

namespace blockshop {

/// An order that another between the same two jobs forces, because the reverse would deadlock them.
struct Implication {
  Decision given;
  Decision forced;
};

/// What follows from putting job `first` before job `second` on a machine, and does not already lie on a
/// path.
std::vector<Implication> implications(const Graph& graph, int first, int second);

/// Bits of one row of the selection that set the same bits of another. Both rows are of stays of this job.
struct RowImplication {
  int job;
  int from_row;
  int to_row;
  int bits;
};

/// The implications that lanes apply to 16 jobs at once: those whose two orders use the same bit. That is all
/// of them where every job visits every machine once. Shops too large for a proof get none.
std::vector<RowImplication> row_implications(const LaneLayout& layout);

}  // namespace blockshop

#pragma once

#include "model/graph.hpp"

namespace blockshop {

/// The one-machine bound: the largest, over machines, of Jackson's pre-emptive schedule on the routes' heads
/// and tails (Carlier 1982). It is at least the longest job and the highest load.
Time root_bound(const Graph& graph);

}  // namespace blockshop

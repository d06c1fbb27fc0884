#pragma once

#include <vector>

#include "model/graph.hpp"

namespace blockshop {

/// By machine, Jackson's pre-emptive schedule on the routes' heads and tails (Carlier 1982).
std::vector<Time> machine_bounds(const Graph& graph);

/// The largest of those and of two_machine_bound(). It is at least the longest job and the highest load.
Time root_bound(const Graph& graph);

}  // namespace blockshop

#pragma once

#include <vector>

#include "model/graph/graph.hpp"

namespace blockshop {

/// By machine, a bound on the makespan from the stays that must use it, and the routes' heads and tails. For
/// one unit it is Jackson's pre-emptive schedule (Carlier 1982).
std::vector<Time> machine_bounds(const Graph& graph);

/// No plan has a lower value. It is Graph::no_plan_value() if some job misses its deadline even when alone.
///
/// For the makespan it is the largest of the bounds of machines, of sets of alternative machines, and of
/// two_machine_bound(). For a sum, the jobs that share such a set cannot all be early.
Time root_bound(const Graph& graph);

}  // namespace blockshop

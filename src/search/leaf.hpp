#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "model/schedule.hpp"
#include "model/subtree.hpp"

namespace blockshop {

/// Tells whether a node has selected this order, for two stays of different jobs on one machine.
using Selection = std::function<bool(Decision)>;

/// The events' exact heads, or nothing if the selection has a cycle that the swap rule forbids. It takes time
/// in proportion to Graph::arcs(), however long the durations are.
std::optional<std::vector<Time>> exact_heads(const Graph& graph, const Selection& is_selected);

/// The plan of a selection without open pairs, or nothing if it has a forbidden cycle.
std::optional<Schedule> leaf_schedule(const Graph& graph, const Selection& is_selected);

}  // namespace blockshop

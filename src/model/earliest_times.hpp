#pragma once

#include <optional>
#include <vector>

#include "model/graph.hpp"

namespace blockshop {

/// The earliest time of each event, or nothing if there is a cycle that the swap rule forbids.
///
/// Event e waits for `waits[first_wait[e]]` up to `waits[first_wait[e + 1]]`. These include the event before
/// it in its job, whose stay must also be processed. Takes linear time.
std::optional<std::vector<Time>> earliest_times(const Graph& graph, const std::vector<int>& first_wait,
                                                const std::vector<int>& waits);

}  // namespace blockshop

#pragma once

#include <cstdint>

#include "model/graph/graph.hpp"

namespace blockshop {

/// A hash of all that gives a graph's stays and times their meaning. Labels are no part of that. A checkpoint
/// holds the fingerprint of the graph before presolve, so it must stay the same for every shop that a release
/// accepted.
std::uint64_t fingerprint(const Graph& graph);

}  // namespace blockshop

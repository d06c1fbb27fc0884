#pragma once

#include <memory>

#include "planner/method.hpp"

namespace blockshop::beam {

/// Beams over the whole shop, each wider than the last. `index` is the planner's. The graph must outlive the
/// method.
std::unique_ptr<planner::Method> make_rounds(const Graph& graph, std::uint64_t seed, int index,
                                             std::size_t bytes);

}  // namespace blockshop::beam

#pragma once

#include <memory>

#include "planner/method.hpp"

namespace blockshop::dispatch {

/// Beams under every rule, each wider than the last. Narrow beams in between make the end of the best plan
/// anew. The graph must suit dispatch::Shop, and outlive the method.
std::unique_ptr<planner::Method> make_rounds(const Graph& graph, std::uint64_t seed, int index,
                                             std::size_t bytes);

}  // namespace blockshop::dispatch

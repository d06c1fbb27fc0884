#pragma once

#include <memory>

#include "planner/method.hpp"

namespace blockshop::job_order {

/// Each state holds a time for every machine, which rules out shops with very many.
inline bool can_search(const Graph& graph) { return graph.machines() <= 2000; }

/// Looks for the best order of whole jobs. The method takes any routes, and suits lines. The graph must
/// outlive it.
std::unique_ptr<planner::Method> make_search(const Graph& graph, std::uint64_t seed, std::size_t bytes);

}  // namespace blockshop::job_order

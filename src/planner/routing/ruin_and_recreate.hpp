#pragma once

#include <memory>

#include "planner/method.hpp"

namespace blockshop::planner {

/// Takes a few jobs out of a plan and routes them anew (Schrimpf et al. 2000). Until there is a plan, it
/// works on one that misses deadlines. The graph must outlive it.
std::unique_ptr<Method> make_ruin_and_recreate(const Graph& graph, std::uint64_t seed);

}  // namespace blockshop::planner

#pragma once

#include <memory>

#include "planner/method.hpp"

namespace blockshop::planner {

/// Whether the makespan is wanted, and no job ever blocks a machine.
bool suits_tabu_search(const Graph& graph);

/// Tabu search on the blocks of a critical path, with the moves and estimates of Balas and Vazacopoulos
/// (1998), and moves to other units as by Mastrolilli and Gambardella (2000). It knows releases and gaps; its
/// plans are then timed under the other rules. The graph must outlive it.
std::unique_ptr<Method> make_tabu_search(const Graph& graph, std::uint64_t seed);

}  // namespace blockshop::planner

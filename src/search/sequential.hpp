#pragma once

#include <memory>

#include "search/evaluator.hpp"
#include "search/known_plan.hpp"

namespace blockshop {

/// The paper's sequential branch and bound: one node at a time, depth first, the child with the larger bound
/// first. The graph must outlive it.
std::unique_ptr<Evaluator> make_sequential_evaluator(const Graph& graph,
                                                     std::size_t pool_bytes = kDefaultPoolBytes,
                                                     KnownPlan* known_plan = nullptr);

}  // namespace blockshop

#pragma once

#include <memory>

#include "search/evaluator.hpp"
#include "search/lanes/batch.hpp"

namespace blockshop {

/// PESB on the cores: a depth-first pool whose top nodes are bounded together, one per vector lane.
/// For bounds up to `highest_bound`, and graphs up to kMaxTreeArcs. The graph must outlive it.
std::unique_ptr<EstimatingEvaluator> make_lane_evaluator(const Graph& graph, Time highest_bound,
                                                         const LaneOptions& options = {});

}  // namespace blockshop

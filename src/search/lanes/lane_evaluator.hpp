#pragma once

#include <memory>
#include <random>

#include "search/evaluator.hpp"
#include "search/lanes/batch.hpp"

namespace blockshop {

struct SizeEstimate {
  double nodes = 0;  ///< Infinite if the pool is out of any machine's reach.
  Effort effort = 0;
};

/// PESB on the cores: a depth-first pool whose top nodes are bounded together, one per vector lane.
class LaneEvaluator : public Evaluator {
 public:
  /// Estimates the nodes that the pool still holds, by one sampled dive, and leaves the pool as it is. Single
  /// dives are rough, so take the mean of many.
  virtual SizeEstimate estimate(Time bound, std::mt19937_64& random) = 0;
};

/// For bounds up to `horizon`, and graphs up to kMaxTreeArcs. The graph must outlive it.
std::unique_ptr<LaneEvaluator> make_lane_evaluator(const Graph& graph, Time horizon,
                                                   const LaneOptions& options = {});

}  // namespace blockshop

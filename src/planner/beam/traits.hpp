#pragma once

#include "model/graph/graph.hpp"

namespace blockshop::beam {

/// Measures of what kind a shop is. None depends on the time unit or on the direction of time.
struct Traits {
  float job_length;  ///< The mean number of stays of a job.
  float flow;        ///< From 0 if jobs take the machines in any order, to 1 if all take them in the same.
  float spread;      ///< The standard deviation of the durations, over their mean.
  float imbalance;   ///< The greatest load of a machine over the mean.
  // Of two moves off one machine, the chance that both go the same way, and that a move onto the machine
  // meets one of them head on. Both are near 0 for random routes.
  float same_way;
  float head_on;
  float hub;       ///< The share of all stays that the most visited machine has beyond the mean.
  float revisits;  ///< The share of stays on a machine where the job has been before.

  /// Whether the routes are much more alike than chance would make them.
  bool is_structured() const { return same_way > 0.13F || hub > 0.15F; }
};

Traits measure_traits(const Graph& graph);

}  // namespace blockshop::beam

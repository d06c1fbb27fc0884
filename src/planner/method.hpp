#pragma once

#include "model/shop/limits.hpp"
#include "planner/planner.hpp"

namespace blockshop::planner {

/// One way of making plans, which spends more on each than on the last. The planner decides which runs when.
class Method {
 public:
  virtual ~Method() = default;

  /// Works for about `budget`, and gives any plan that it finishes, however it compares with the incumbent.
  /// `effort_left` is what it can expect to get before the run ends, and may be infinite.
  virtual PlanningSlice advance(const Schedule& incumbent, Effort budget, double effort_left) = 0;
};

inline Effort timing_effort(const Graph& graph) { return 100 * Effort{graph.choices()}; }

/// Times the orders, which the slice pays for.
inline void add_plan(PlanningSlice& slice, const Graph& graph, Orders orders) {
  slice.best = make_schedule(graph, std::move(orders));
  slice.effort += timing_effort(graph);
}

/// Up to about 30x20. The tree can polish such a shop, and luck counts for more there than a wider beam.
inline bool is_small(const Graph& graph) { return graph.arcs() <= 20'000; }

inline Time stretched(Time value, double share) {
  return value + static_cast<Time>(share * static_cast<double>(value));
}

}  // namespace blockshop::planner

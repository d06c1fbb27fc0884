#pragma once

#include <optional>

#include "planner/method.hpp"
#include "planner/routing/timetable.hpp"

namespace blockshop::planner {

/// How much routing a repair may do. The default keeps a planner's slice short.
struct RoutingLimits {
  Effort allowance = 60 * kMillisecond;
  ShouldHurry should_hurry;
};

/// The allowance for routing all of a shop's jobs well.
inline Effort full_allowance(const Graph& graph) {
  return 100 * kMillisecond + 6000 * Effort{graph.choices()};
}

/// The jobs, the most urgent first: by deadline, and then as the objective suggests.
std::vector<int> jobs_by_urgency(const Graph& graph);

/// Makes whole orders out of any orders: it takes out the jobs that break a rule, and routes them and those
/// that are missing anew. The timer then has their times, and they may miss deadlines. It can fail if jobs
/// have a past.
std::optional<Orders> repaired(const Graph& graph, Orders orders, Timer& timer, Effort& effort,
                               const RoutingLimits& limits = {});

/// Like add_plan(), for orders that may need repair. A plan that misses deadlines goes into the slice as
/// late.
void add_repaired_plan(PlanningSlice& slice, const Graph& graph, Orders orders,
                       const RoutingLimits& limits = {});

}  // namespace blockshop::planner

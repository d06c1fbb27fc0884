#pragma once

#include <optional>
#include <vector>

#include "blockshop/plan.hpp"
#include "model/graph.hpp"

namespace blockshop {

/// For each machine of the graph, its stays in the order in which they use it.
using Orders = std::vector<std::vector<int>>;

/// The solver's own form of a plan, in the graph's time. Every event is as early as the orders allow.
struct Schedule {
  Orders orders;
  std::vector<Time> times;  ///< By event.
  Time makespan = 0;
};

/// Nothing if the orders deadlock under the graph's swap rule, or do not list each stay once on its machine.
/// Takes linear time.
std::optional<Schedule> make_schedule(const Graph& graph, Orders orders);

/// Always feasible, and poor.
Schedule job_after_job(const Graph& graph);

Plan to_plan(const Instance& instance, const Graph& graph, const Schedule& schedule);

/// The plan must have passed verify(). The schedule keeps its machine orders, so it is no longer.
Schedule to_schedule(const Instance& instance, const Graph& graph, const Plan& plan);

}  // namespace blockshop

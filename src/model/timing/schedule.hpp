#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "blockshop/plan.hpp"
#include "model/graph/graph.hpp"

namespace blockshop {

/// For each unit of the graph, its stays in the order in which they use it. A job that has no wait listed
/// goes straight on, or through an unlimited store if Graph has no other stay for that wait.
using Orders = std::vector<std::vector<int>>;

/// The solver's own form of a plan, in the graph's time. Every event is as early as the orders allow.
struct Schedule {
  Orders orders;
  std::vector<Time> times;  ///< By event.
  Time makespan = 0;
  Time value = 0;

  /// Otherwise it stands for the lack of a plan, and every plan is better.
  bool exists() const { return !orders.empty(); }
  bool is_better_than(const Schedule& other) const {
    return std::pair(value, makespan) < std::pair(other.value, other.makespan);
  }
};

inline Schedule no_schedule(const Graph& graph) { return {.value = graph.no_plan_value()}; }

/// Nothing if the orders break a rule of the graph, or do not take one stay for each step. Empty orders give
/// no_schedule().
std::optional<Schedule> make_schedule(const Graph& graph, Orders orders);

/// For a plain graph. Always feasible, and poor.
Schedule job_after_job(const Graph& graph);

Plan to_plan(const Instance& instance, const Graph& graph, const Schedule& schedule);

}  // namespace blockshop

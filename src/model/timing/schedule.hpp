#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "blockshop/plan.hpp"
#include "model/graph/graph.hpp"

namespace blockshop {

/// For each unit of the graph, its stays in the order in which they use it. A wait that is listed on no unit
/// takes its first stay: going straight on, or the unlimited store if the wait has only that.
using Orders = std::vector<std::vector<int>>;

/// The solver's own form of a plan, in the graph's time. Every event is as early as the orders allow.
struct Schedule {
  Orders orders;
  std::vector<Time> times;  ///< By event.
  Time makespan = 0;
  Time value = 0;

  /// A schedule that does not exist stands for the lack of a plan, and every plan is better.
  bool exists() const { return !orders.empty(); }
  bool is_better_than(const Schedule& other) const {
    return std::pair(value, makespan) < std::pair(other.value, other.makespan);
  }
};

inline Schedule no_schedule(const Graph& graph) { return {.value = graph.no_plan_value()}; }

/// Nothing if the orders break a rule of the graph, or do not take one stay for each step. Empty orders give
/// no_schedule().
std::optional<Schedule> make_schedule(const Graph& graph, Orders orders);

/// The number that graph `to` has for a unit of graph `from`. `from_stay` is a stay on that unit's machine,
/// and `to_stay` is the same stay in `to`.
inline int same_unit(const Graph& from, int unit, int from_stay, const Graph& to, int to_stay) {
  return unit - from.resource(from.stay(from_stay).machine).first_unit +
         to.resource(to.stay(to_stay).machine).first_unit;
}

/// A plan of a textbook graph that is always feasible, and poor.
Schedule job_after_job(const Graph& graph);

/// Whole orders that break no rule but deadlines, and the sum of the times by which they miss those.
struct LateOrders {
  Orders orders;
  Time overrun = 0;
};

/// The schedule may miss deadlines.
Plan to_plan(const Instance& instance, const Graph& graph, const Schedule& schedule);

}  // namespace blockshop

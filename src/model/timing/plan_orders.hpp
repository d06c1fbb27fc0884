#pragma once

#include "model/timing/schedule.hpp"

namespace blockshop {

/// The orders in which a plan uses units and places. Those of a valid plan give a schedule that is no later.
///
/// The plan need not fit the graph. A job that it does not have whole, on machines that the job can use, is
/// left out but for its past.
Orders orders_of(const Graph& graph, const Plan& plan);

/// Of what replanning keeps, for a graph that has a past.
Orders orders_of_past(const Graph& graph);

}  // namespace blockshop

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/timing/schedule.hpp"

namespace blockshop {

/// All jobs, in an order that every machine keeps, so that none overtakes another. Any such order gives a
/// plan, under either swap rule.
using JobOrder = std::vector<int>;

Orders orders_of(const Graph& graph, std::span<const int> jobs);

/// Nothing if a job overtakes another.
std::optional<JobOrder> job_order_of(const Graph& graph, const Schedule& schedule);

}  // namespace blockshop

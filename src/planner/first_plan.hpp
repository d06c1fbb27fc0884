#pragma once

#include <functional>

#include "model/timing/schedule.hpp"

namespace blockshop {

/// Routing asks this every few milliseconds. Once it says yes, the jobs that are left go after the others,
/// which takes hardly any time. It may be empty.
using ShouldHurry = std::function<bool()>;

/// A sensible plan for any shop, in about linear time. Every run starts from it. Deadlines or a past can make
/// it no_schedule().
Schedule first_plan(const Graph& graph, const ShouldHurry& should_hurry = {});

/// Keeps as much of the orders as fits the graph, and adds the jobs that they lack. May be no_schedule().
Schedule repaired_plan(const Graph& graph, Orders orders, const ShouldHurry& should_hurry = {});

}  // namespace blockshop

#pragma once

#include <optional>

#include "model/timing/schedule.hpp"

namespace blockshop {

/// The same problem with less in it, so that a shop pays only for the rules that can bind. It drops the
/// dates, lags, down times, gaps, penalties and machines that cannot change any plan, starts time at the
/// first event, and divides the times that are left.
///
/// Both graphs have the same plans with the same values, among those that end by `last_tick`. Events, choices
/// and stays keep their numbers, so a decision means the same in both. Nothing is returned for a textbook
/// graph, which has nothing to drop.
std::optional<Graph> presolved(const Graph& graph, Time last_tick = kNoBound);

/// Orders of one graph as those of another, whose stays have the same numbers.
Orders restated(const Graph& from, const Orders& orders, const Graph& to);
/// Likewise for a schedule, which must be one of the plans that both graphs have, or no_schedule().
Schedule restated(const Graph& from, const Schedule& schedule, const Graph& to);
/// Likewise for a bound: the least value in `to` that is not below it.
Time restated(const Graph& from, Time bound, const Graph& to);

}  // namespace blockshop

#pragma once

#include <optional>
#include <random>

#include "model/graph/parts.hpp"

namespace blockshop::testing {

/// A tiny graph that uses the five parts in ways that no rule of a shop does: links between jobs, side stays,
/// companions, lags of options, families by stay, and dates and penalties inside a route.
GraphParts random_parts(std::mt19937_64& random);

/// The least value of such a graph, by trying every stay, unit and order. It uses none of the solver's code.
std::optional<Time> enumerate_least_value(const GraphParts& parts);

}  // namespace blockshop::testing

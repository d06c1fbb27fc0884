#pragma once

#include <vector>

#include "model/graph/graph.hpp"

namespace blockshop {

/// By job: the first job with the same parts, which may be itself. Equal jobs can trade
/// places in any plan, so a search need only let them enter in the order of their numbers.
std::vector<int> first_equal_jobs(const Graph& graph);

}  // namespace blockshop

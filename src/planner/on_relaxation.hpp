#pragma once

#include <functional>
#include <memory>

#include "planner/method.hpp"

namespace blockshop::planner {

using MakeMethod = std::function<std::unique_ptr<Method>(const Graph&)>;

/// Runs a method for textbook shops on any graph without a past. The method plans the graph's Relaxation, and
/// its plans are then timed and repaired. A textbook graph is its own relaxation. The graph must outlive the
/// method.
std::unique_ptr<Method> make_on_relaxation(const Graph& graph, const MakeMethod& make);

}  // namespace blockshop::planner

#pragma once

#include <functional>
#include <memory>

#include "planner/method.hpp"

namespace blockshop::planner {

/// Runs a method for plain shops on a shop with rules. The method sees the quickest options on one unit each,
/// and its plans are then timed and repaired. That is as good as on a plain shop where the rules hardly bind.
/// The graph must have no past, and outlive the method.
std::unique_ptr<Method> make_on_plain_view(const Graph& graph,
                                           const std::function<std::unique_ptr<Method>(const Graph&)>& make);

}  // namespace blockshop::planner

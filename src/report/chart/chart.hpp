#pragma once

#include <string>

#include "report/chart/layout.hpp"

namespace blockshop::gantt {

/// The whole chart as one `svg` element.
std::string draw(const ShownPlan& shown, Medium medium);

}  // namespace blockshop::gantt

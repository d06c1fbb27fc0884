#pragma once

#include <string>

#include "report/chart/layout.hpp"

namespace blockshop::gantt {

/// Appends the title, the plan's main figures and the key to the marks that it has. Returns their height.
double draw_heading(std::string& svg, const ShownPlan& shown, const Layout& layout);

/// Appends the jobs' colours, unless there are too many, from `top` down. Returns the chart's height.
double draw_legend(std::string& svg, const ShownPlan& shown, const Layout& layout, double top);

}  // namespace blockshop::gantt

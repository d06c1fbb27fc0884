#pragma once

#include <string>

#include "report/chart/layout.hpp"

namespace blockshop::gantt {

/// Appends the plot's content: down times, a group of bars and marks per job, and the critical path.
/// Horizontal positions are percentages, so a page zooms by widening the element around them, and text and
/// hatching keep their size.
void draw_bars(std::string& svg, const ShownPlan& shown, const Layout& layout);

}  // namespace blockshop::gantt

#pragma once

#include <string>

#include "report/layout.hpp"

namespace blockshop::gantt {

/// Appends the plot's content: a group of bars per job, and the critical path. Horizontal positions are
/// percentages, so a page zooms by widening the element around them, and text and hatching keep their size.
void draw_bars(std::string& svg, const Instance& instance, const Plan& plan, const Layout& layout);

}  // namespace blockshop::gantt

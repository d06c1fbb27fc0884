#pragma once

#include <string>

#include "report/chart/layout.hpp"

namespace blockshop::gantt {

/// Appends the ticks above and below the plot, and their caption. A page also gets the ticks of each zoom as
/// data, so that its script needs no calendar.
void draw_axis(std::string& svg, const Layout& layout);

}  // namespace blockshop::gantt

#pragma once

#include <string>

#include "report/shown_plan.hpp"

namespace blockshop::gantt {

/// The HTML below the chart: how the machines spend their time, and the late orders.
std::string report_tables(const ShownPlan& shown);

}  // namespace blockshop::gantt

#pragma once

#include <string>

#include "report/layout.hpp"

namespace blockshop::gantt {

/// Not yet escaped.
std::string title(const Instance& instance);

/// The whole chart as one `svg` element. The plan must be valid.
std::string draw(const Instance& instance, const Plan& plan, Medium medium);

}  // namespace blockshop::gantt

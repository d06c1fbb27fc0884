#pragma once

#include <string>

#include "blockshop/plan.hpp"

// Numbers as people read them.
namespace blockshop::cli {

/// "950", "12.3k", "4.56M".
std::string format_count(double count);

/// "12 s", "5 min", "3.5 h", "12 days".
std::string format_estimate(double seconds);

/// The share of the value that is not proved necessary. It is "0%" only if the bounds meet.
std::string format_gap(Time value, Time lower_bound);

/// "Makespan", "Tardiness" or "Flow time".
std::string_view heading_of(Objective objective);

}  // namespace blockshop::cli

#pragma once

#include <string>

#include "blockshop/instance.hpp"

// Numbers as people read them.
namespace blockshop::cli {

/// "950", "12.3k", "4.56M".
std::string format_count(double count);

/// "12 s", "5 min", "3.5 h", "12 days".
std::string format_estimate(double seconds);

/// The share of the makespan that is not proved necessary. It is "0%" only if the bounds meet.
std::string format_gap(Time makespan, Time lower_bound);

}  // namespace blockshop::cli

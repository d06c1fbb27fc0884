#pragma once

#include <string>

#include "blockshop/instance.hpp"

namespace blockshop {

/// The exact time in the user's unit of time, without trailing zeros: 1250 ticks with 2 decimals is "12.5".
std::string format_time(Time ticks, int decimals);

}  // namespace blockshop

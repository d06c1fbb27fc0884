#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "blockshop/shop.hpp"

// Shifts as people write them.
namespace blockshop {

/// "Mon-Fri", "Sat,Sun", "Fri-Mon", "Monday to Friday" or "daily". Monday is 0.
std::optional<std::vector<int>> parse_weekdays(std::string_view text);

/// The times are in seconds from midnight. If `to` is not after `from`, the shift ends on the next day.
std::vector<Shift> shifts_on(const std::vector<int>& weekdays, int from, int to);

/// "Mon-Fri 06:00-14:00" as one shift for each day. Without days it means every day.
std::optional<std::vector<Shift>> parse_shifts(std::string_view text);

/// As parse_shifts() reads them, with days in a row that have the same hours in one text.
std::vector<std::string> format_shifts(std::vector<Shift> shifts);

}  // namespace blockshop

#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "blockshop/shop.hpp"

// Shifts as people write them.
namespace blockshop {

/// Reads "Mon-Fri", "Sat,Sun", "Fri-Mon", "Monday to Friday" or "daily". Monday is 0.
std::optional<std::vector<int>> parse_weekdays(std::string_view text);

/// The times are in seconds from midnight. If `to` is not after `from`, the shift ends on the next day.
std::vector<Shift> shifts_on(const std::vector<int>& weekdays, int from, int to);

/// Reads "Mon-Fri 06:00-14:00" as one shift for each day. A text without days means every day.
std::optional<std::vector<Shift>> parse_shifts(std::string_view text);

/// Spells shifts as parse_shifts() reads them. Days in a row that have the same hours share one text.
std::vector<std::string> format_shifts(std::vector<Shift> shifts);

}  // namespace blockshop

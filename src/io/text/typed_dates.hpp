#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "model/calendar/dates.hpp"

// Dates, times of day and weekdays as people type them, in the languages that headings may be in.
namespace blockshop::io {

/// A date in both readings. They are equal unless it starts with two small numbers, as 03/04/2027 does.
struct TypedDate {
  std::optional<Date> day_first;
  std::optional<Date> month_first;
  bool has_dots = false;  ///< As in 03.04.2027, which nobody writes with the month first.

  bool valid() const { return day_first || month_first; }
};

/// Reads "2027-03-04T08:15", "4.3.27 8:15", "3/4/2027 8:15 PM", "Thu, 4 Mar 2027", "2027年3月4日" and the
/// like.
TypedDate parse_typed_date(std::string_view text);

inline bool is_date(std::string_view text) { return parse_typed_date(text).valid(); }

/// Reads "6:00", "6 am", "6h30" or "6.30 Uhr" as seconds from midnight.
std::optional<int> parse_typed_time(std::string_view text);

/// Reads "Mon-Fri", "Mo-Fr", "lundi à vendredi", "周一至周五" or "1-5". Monday is 0.
std::optional<std::vector<int>> parse_typed_weekdays(std::string_view text);

/// Reads "Mon-Fri 06:00-14:00" or "Mo-Fr 6-14 Uhr". A text without days means every day.
std::optional<std::vector<Shift>> parse_typed_shifts(std::string_view text);

}  // namespace blockshop::io

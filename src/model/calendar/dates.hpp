#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "blockshop/shop.hpp"

// Wall-clock dates of the years 1 to 9999, in seconds since 1970 and without a zone, and units of time.
namespace blockshop {

inline constexpr int kSecondsPerDay = 86'400;
inline constexpr std::int64_t kFirstDate = -62'135'596'800;
inline constexpr std::int64_t kLastDate = 253'402'300'799;

struct Date {
  std::int64_t seconds = 0;
  bool has_time = false;

  /// A day without a time stands for its end in a due date, a deadline or the end of a down time.
  std::int64_t end() const { return has_time ? seconds : seconds + kSecondsPerDay; }
  bool operator==(const Date&) const = default;
};

/// The day's beginning, if there is such a day.
std::optional<Date> make_date(int year, int month, int day);

/// The date's day, in days since 1970.
int day_of(std::int64_t seconds);

/// Reads "6:00", "06:00:30" or "24:00" as seconds from midnight.
std::optional<int> parse_time_of_day(std::string_view text);

/// Reads "2027-01-04", perhaps followed by 'T' or a space and a time. A fraction of a second is dropped. So
/// is a zone ("Z", "+01:00"), which leaves the time on the wall clock there.
std::optional<Date> parse_iso_date(std::string_view text);

/// Spells a date as "2027-01-04T06:30:00".
std::string format_date(std::int64_t seconds);

/// Reads "s", "min", "h" or "d", or their English names.
std::optional<TimeUnit> parse_time_unit(std::string_view text);

/// Returns "s", "min", "h" or "d", or "" if the unit of time is unknown.
std::string_view name_of(TimeUnit unit);

/// The length of the unit of time, or zero if it is unknown.
int seconds_in(TimeUnit unit);

}  // namespace blockshop

#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "model/calendar/working_time.hpp"

// Times as a reader wants them. None of these texts needs escaping.
namespace blockshop::gantt {

/// The day of a date in seconds since 1970, such as "Mon 4 Jan".
std::string day_text(std::int64_t date);
std::string year_text(std::int64_t date);
/// The time of day, such as "06:30", with the seconds if there are any.
std::string clock_text(std::int64_t date);

class TimeText {
 public:
  explicit TimeText(const Shop& shop)
      : decimals_(shop.decimals), unit_(name_of(shop.time_unit)), working_time_(WorkingTime::of(shop)) {}

  /// An amount of time with the shop's time unit, if that is known, such as "12.5 min".
  std::string amount(Time ticks, int decimals) const;
  std::string length(Time ticks) const { return amount(ticks, decimals_); }

  /// When something begins: a date if the shop has a calendar, and else a number. A time between two shifts
  /// is given as the next opening.
  std::string beginning(Time ticks) const;
  /// When something ends. A time between two shifts is given as the last close.
  std::string ending(Time ticks) const;
  /// A span of time, such as "from 10 to 22 (12 min)".
  std::string stretch(Time from, Time to) const;

 private:
  std::string moment(Time ticks, std::optional<std::int64_t> date) const;

  int decimals_;
  std::string unit_;
  std::optional<WorkingTime> working_time_;
};

}  // namespace blockshop::gantt

#include "model/calendar/dates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>

namespace blockshop {
namespace {

struct UnitName {
  std::string_view symbol;
  std::string_view word;
  int seconds;
};

// The units of time, in the order of TimeUnit.
constexpr std::array<UnitName, 5> kUnits{
    {{"", "", 0}, {"s", "second", 1}, {"min", "minute", 60}, {"h", "hour", 3600}, {"d", "day", 86'400}}};

bool take(std::string_view& text, char letter) {
  if (!text.starts_with(letter)) return false;
  text.remove_prefix(1);
  return true;
}

/// Removes up to `most` digits. Negative if there are fewer than `least`.
int take_digits(std::string_view& text, int least, int most) {
  int value = 0;
  int count = 0;
  for (; count < most && !text.empty() && text[0] >= '0' && text[0] <= '9'; ++count, text.remove_prefix(1))
    value = value * 10 + (text[0] - '0');
  return count < least ? -1 : value;
}

std::optional<int> take_time_of_day(std::string_view& text) {
  const int hour = take_digits(text, 1, 2);
  const int minute = take(text, ':') ? take_digits(text, 2, 2) : -1;
  const int second = take(text, ':') ? take_digits(text, 2, 2) : 0;
  const int total = (hour * 60 + minute) * 60 + second;
  if (std::min({hour, minute, second}) < 0 || std::max(minute, second) > 59 || total > kSecondsPerDay)
    return std::nullopt;
  return total;
}

bool is_zone(std::string_view text) {
  if (text == "Z") return true;
  if (!(take(text, '+') || take(text, '-')) || take_digits(text, 2, 2) < 0) return false;
  take(text, ':');
  return text.empty() || (take_digits(text, 2, 2) >= 0 && text.empty());
}

}  // namespace

std::optional<Date> make_date(int year, int month, int day) {
  if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31) return std::nullopt;
  const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
  if (!date.ok()) return std::nullopt;
  return Date{std::chrono::sys_seconds(std::chrono::sys_days(date)).time_since_epoch().count()};
}

int day_of(std::int64_t seconds) {
  return static_cast<int>(std::chrono::floor<std::chrono::days>(std::chrono::seconds(seconds)).count());
}

std::optional<int> parse_time_of_day(std::string_view text) {
  const std::optional<int> time = take_time_of_day(text);
  return text.empty() ? time : std::nullopt;
}

std::optional<Date> parse_iso_date(std::string_view text) {
  const int year = take_digits(text, 4, 4);
  const int month = take(text, '-') ? take_digits(text, 1, 2) : -1;
  const int day = take(text, '-') ? take_digits(text, 1, 2) : -1;
  const std::optional<Date> date = make_date(year, month, day);
  if (!date || text.empty()) return date;
  if (!take(text, 'T') && !take(text, ' ')) return std::nullopt;
  const std::optional<int> time = take_time_of_day(text);
  if (take(text, '.') && take_digits(text, 1, 9) < 0) return std::nullopt;
  if (!time || (!text.empty() && !is_zone(text))) return std::nullopt;
  return Date{date->seconds + *time, true};
}

std::string format_date(std::int64_t seconds) {
  const std::chrono::sys_days day{std::chrono::days(day_of(seconds))};
  const std::chrono::year_month_day date(day);
  const std::chrono::hh_mm_ss time(std::chrono::seconds(seconds) - day.time_since_epoch());
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     time.hours().count(), time.minutes().count(), time.seconds().count());
}

std::optional<TimeUnit> parse_time_unit(std::string_view text) {
  const std::string_view singular = text.substr(0, text.size() - (text.ends_with('s') ? 1 : 0));
  for (std::size_t unit = 1; unit < kUnits.size(); ++unit)
    if (text == kUnits[unit].symbol || singular == kUnits[unit].word) return static_cast<TimeUnit>(unit);
  return std::nullopt;
}

std::string_view name_of(TimeUnit unit) { return kUnits.at(static_cast<std::size_t>(unit)).symbol; }

int seconds_in(TimeUnit unit) { return kUnits.at(static_cast<std::size_t>(unit)).seconds; }

}  // namespace blockshop

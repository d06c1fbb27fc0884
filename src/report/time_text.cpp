#include "report/time_text.hpp"

#include <fmt/format.h>

#include <array>
#include <chrono>

#include "model/shop/ticks.hpp"

namespace blockshop::gantt {
namespace {

std::chrono::sys_days midnight_of(std::int64_t date) {
  return std::chrono::sys_days(std::chrono::days(day_of(date)));
}

}  // namespace

std::string day_text(std::int64_t date) {
  constexpr std::array kWeekdays = {"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"};
  constexpr std::array kMonths = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                  "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  const std::chrono::year_month_day day(midnight_of(date));
  return fmt::format("{} {} {}", kWeekdays.at(std::chrono::weekday(midnight_of(date)).c_encoding()),
                     static_cast<unsigned>(day.day()), kMonths.at(static_cast<unsigned>(day.month()) - 1));
}

std::string year_text(std::int64_t date) {
  return std::to_string(static_cast<int>(std::chrono::year_month_day(midnight_of(date)).year()));
}

std::string clock_text(std::int64_t date) {
  const std::int64_t second = date - std::int64_t{day_of(date)} * kSecondsPerDay;
  const std::string text = fmt::format("{:02}:{:02}", second / 3600, second / 60 % 60);
  return second % 60 == 0 ? text : fmt::format("{}:{:02}", text, second % 60);
}

std::string TimeText::amount(Time ticks, int decimals) const {
  return format_time(ticks, decimals) + (unit_.empty() ? "" : " " + unit_);
}

std::string TimeText::moment(Time ticks, std::optional<std::int64_t> date) const {
  return date ? fmt::format("{} {} {}", day_text(*date), year_text(*date), clock_text(*date))
              : format_time(ticks, decimals_);
}

std::string TimeText::beginning(Time ticks) const {
  return moment(ticks, working_time_ ? working_time_->start_date(ticks) : std::nullopt);
}

std::string TimeText::ending(Time ticks) const {
  return moment(ticks, working_time_ ? working_time_->end_date(ticks) : std::nullopt);
}

std::string TimeText::stretch(Time from, Time to) const {
  return fmt::format("from {} to {} ({})", beginning(from), to == from ? beginning(to) : ending(to),
                     length(to - from));
}

}  // namespace blockshop::gantt

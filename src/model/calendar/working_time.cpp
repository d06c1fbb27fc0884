#include "model/calendar/working_time.hpp"

#include <algorithm>
#include <array>
#include <chrono>

#include "blockshop/error.hpp"
#include "model/shop/limits.hpp"

namespace blockshop {
namespace {

using Wide = __int128;

constexpr std::int64_t kSecondsPerWeek = 7 * kSecondsPerDay;
// The first date is a Monday, so weeks are counted from it.
static_assert(std::chrono::weekday(std::chrono::sys_days(std::chrono::days(kFirstDate / kSecondsPerDay))) ==
              std::chrono::Monday);

Wide divide_down(Wide number, Wide divisor) { return number / divisor - (number % divisor < 0 ? 1 : 0); }

Time within_limit(Wide ticks) { return static_cast<Time>(std::clamp<Wide>(ticks, -kNoBound, kNoBound)); }

int weekday_of(int day) {
  return static_cast<int>(
             std::chrono::weekday(std::chrono::sys_days(std::chrono::days(day))).iso_encoding()) -
         1;
}

}  // namespace

void require_sound(const Calendar& calendar) {
  const auto is_in_range = [](int day) { return day >= day_of(kFirstDate) && day <= day_of(kLastDate); };
  if (calendar.start < kFirstDate || calendar.start > kLastDate ||
      !std::ranges::all_of(calendar.holidays, is_in_range))
    throw InputError("the calendar's start and holidays must lie in the years 1 to 9999");
  for (const auto& [day, from, to] : calendar.shifts)
    if (day < 0 || day > 6 || from < 0 || from >= kSecondsPerDay || to <= from || to > from + kSecondsPerDay)
      throw InputError("a shift must begin within a day of the week, 0 to 6, and last for up to 24 hours");
}

WorkingTime::WorkingTime(const Calendar& calendar, TimeUnit unit, int decimals) : unit_(unit) {
  require_sound(calendar);
  if (unit == TimeUnit::unknown) throw InputError("a shop with dates needs a unit of time");
  for (int decimal = 0; decimal < decimals; ++decimal) ticks_per_unit_ *= 10;

  std::vector<Shift> shifts = calendar.shifts;
  for (int day = 0; day < 7 && calendar.shifts.empty(); ++day) shifts.push_back({day, 0, kSecondsPerDay});
  for (const auto& [day, from, to] : shifts) {
    const std::int64_t midnight = day * kSecondsPerDay;
    week_.push_back({midnight + from, std::min(midnight + to, kSecondsPerWeek)});
    week_.push_back({0, midnight + to - kSecondsPerWeek});
  }
  week_ = joined(std::move(week_));
  open_per_week_ = covered_before(week_, kSecondsPerWeek);
  drop_holidays(shifts, calendar.holidays);
  origin_ = open_seconds(calendar.start);
  first_ = open_seconds(kFirstDate);
  last_ = open_seconds(kLastDate);
}

std::optional<WorkingTime> WorkingTime::of(const Shop& shop) {
  if (!shop.calendar) return std::nullopt;
  return WorkingTime(*shop.calendar, shop.time_unit, shop.decimals);
}

WorkingTime::Stretches WorkingTime::joined(Stretches stretches) {
  std::ranges::sort(stretches, {}, &Stretch::from);
  Stretches apart;
  for (const Stretch& stretch : stretches) {
    if (stretch.to <= stretch.from) continue;
    if (!apart.empty() && stretch.from <= apart.back().to) {
      apart.back().to = std::max(apart.back().to, stretch.to);
    } else {
      apart.push_back({stretch.from, stretch.to, covered_before(apart, stretch.from)});
    }
  }
  return apart;
}

std::int64_t WorkingTime::covered_before(const Stretches& stretches, std::int64_t point) {
  const auto next = std::ranges::upper_bound(stretches, point, {}, &Stretch::from);
  if (next == stretches.begin()) return 0;
  const Stretch& last = *std::prev(next);
  return last.before + std::min(point, last.to) - last.from;
}

/// A holiday can close only its own day and the next. There, what is not in a shift that is left is dropped.
void WorkingTime::drop_holidays(const std::vector<Shift>& shifts, std::vector<int> holidays) {
  std::array<Stretches, 7> by_weekday;
  for (const auto& [day, from, to] : shifts) by_weekday.at(day).push_back({from, to});
  for (Stretches& hours : by_weekday) hours = joined(std::move(hours));
  std::ranges::sort(holidays);
  holidays.erase(std::unique(holidays.begin(), holidays.end()), holidays.end());
  for (const int holiday : holidays) {
    std::int64_t closed_from = std::int64_t{holiday} * kSecondsPerDay;
    const std::int64_t end = closed_from + 2 * kSecondsPerDay;
    for (const int day : {holiday - 1, holiday + 1}) {
      if (std::ranges::binary_search(holidays, day)) continue;
      const std::int64_t midnight = std::int64_t{day} * kSecondsPerDay;
      for (const Stretch& open : by_weekday.at(weekday_of(day))) {
        dropped_.push_back({weekly_seconds(closed_from), weekly_seconds(midnight + open.from)});
        if (dropped_.back().to <= dropped_.back().from) dropped_.pop_back();
        closed_from = std::max(closed_from, midnight + open.to);
      }
    }
    dropped_.push_back({weekly_seconds(closed_from), weekly_seconds(end)});
  }
  dropped_ = joined(std::move(dropped_));
}

/// The open seconds before the date, if there were no holidays.
std::int64_t WorkingTime::weekly_seconds(std::int64_t date) const {
  const auto weeks = static_cast<std::int64_t>(divide_down(date - kFirstDate, kSecondsPerWeek));
  return weeks * open_per_week_ + covered_before(week_, date - kFirstDate - weeks * kSecondsPerWeek);
}

std::int64_t WorkingTime::open_seconds(std::int64_t date) const {
  const std::int64_t weekly = weekly_seconds(date);
  return weekly - covered_before(dropped_, weekly);
}

std::int64_t WorkingTime::working_seconds(std::int64_t date) const { return open_seconds(date) - origin_; }

int WorkingTime::decimals_for(std::int64_t date) const {
  std::int64_t scaled = working_seconds(date) % seconds_in(unit_);
  int decimals = 0;
  for (std::int64_t ticks = 1; scaled % seconds_in(unit_) != 0 && ticks <= 2 * seconds_in(unit_);
       ticks *= 10) {
    scaled *= 10;
    ++decimals;
  }
  return decimals;
}

Time WorkingTime::ticks_not_before(std::int64_t date) const {
  return within_limit(-divide_down(-Wide{working_seconds(date)} * ticks_per_unit_, seconds_in(unit_)));
}

Time WorkingTime::ticks_not_after(std::int64_t date) const {
  return within_limit(divide_down(Wide{working_seconds(date)} * ticks_per_unit_, seconds_in(unit_)));
}

std::optional<std::int64_t> WorkingTime::open_second_at(Time ticks) const {
  const Wide second =
      origin_ + divide_down(Wide{ticks} * seconds_in(unit_) + ticks_per_unit_ / 2, ticks_per_unit_);
  if (second <= first_ || second >= last_) return std::nullopt;
  return static_cast<std::int64_t>(second);
}

/// The date at which that second of work begins.
std::int64_t WorkingTime::date_of_open_second(std::int64_t second) const {
  const auto later = std::ranges::upper_bound(dropped_, second, {},
                                              [](const Stretch& lost) { return lost.from - lost.before; });
  if (later != dropped_.begin()) second += covered_before(dropped_, std::prev(later)->to);
  const std::int64_t in_week = second % open_per_week_;
  const Stretch& open = *std::prev(std::ranges::upper_bound(week_, in_week, {}, &Stretch::before));
  return kFirstDate + second / open_per_week_ * kSecondsPerWeek + open.from + in_week - open.before;
}

std::optional<std::int64_t> WorkingTime::start_date(Time ticks) const {
  const std::optional<std::int64_t> second = open_second_at(ticks);
  if (!second) return std::nullopt;
  return date_of_open_second(*second);
}

std::optional<std::int64_t> WorkingTime::end_date(Time ticks) const {
  const std::optional<std::int64_t> second = open_second_at(ticks);
  if (!second) return std::nullopt;
  return *second == origin_ ? date_of_open_second(*second) : date_of_open_second(*second - 1) + 1;
}

std::optional<WorkingTime::Dates> WorkingTime::dates_of(const Timing& timing) const {
  const std::optional<std::int64_t> start = start_date(timing.start);
  const std::optional<std::int64_t> end = end_date(timing.end);
  const std::optional<std::int64_t> leave = end_date(timing.leave);
  if (!start || !end || !leave) return std::nullopt;
  return Dates{*start, std::max(*start, *end), std::max(*start, *leave)};
}

}  // namespace blockshop

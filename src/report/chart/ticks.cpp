#include "report/chart/ticks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>

#include "model/shop/ticks.hpp"
#include "report/text.hpp"
#include "report/time_text.hpp"

namespace blockshop::gantt {
namespace {

constexpr std::int64_t kMinute = 60;
constexpr std::int64_t kHour = 3600;
constexpr std::int64_t kDay = kSecondsPerDay;
constexpr std::int64_t kMonth = std::chrono::seconds(std::chrono::months(1)).count();
constexpr std::int64_t kYear = 12 * kMonth;

constexpr auto kClockSteps =
    std::to_array<std::int64_t>({1, 2, 5, 10, 15, 30, kMinute, 2 * kMinute, 5 * kMinute, 10 * kMinute,
                                 15 * kMinute, 30 * kMinute, kHour, 2 * kHour, 3 * kHour, 6 * kHour});
constexpr auto kMonthSteps =
    std::to_array({kMonth, 3 * kMonth, 6 * kMonth, kYear, 5 * kYear, 20 * kYear, 100 * kYear});

std::int64_t round_up(std::int64_t number, std::int64_t step) { return (number + step - 1) / step * step; }

/// The first date from this one on that is a multiple of the step. Weeks begin on Mondays, as kFirstDate is
/// one.
std::int64_t round_date_up(std::int64_t date, std::int64_t step) {
  if (step < kMonth) return kFirstDate + round_up(date - kFirstDate, step);
  const std::chrono::year_month_day before(std::chrono::sys_days(std::chrono::days(day_of(date - 1))));
  const int next_month = 12 * static_cast<int>(before.year()) + static_cast<unsigned>(before.month());
  const auto month = static_cast<int>(round_up(next_month, step / kMonth));
  const std::chrono::sys_seconds first(
      std::chrono::sys_days(std::chrono::year(month / 12) / (month % 12 + 1) / 1));
  return first.time_since_epoch().count();
}

/// Times are in working seconds. A round date in closed hours falls on the next opening, whose date the tick
/// then shows.
class DateTicks {
 public:
  DateTicks(const WorkingTime& calendar, double span, double spacing)
      : calendar_(calendar),
        span_(span),
        end_(static_cast<Time>(std::ceil(span))),
        spacing_(static_cast<Time>(std::ceil(span * spacing))) {}

  std::vector<Tick> ticks() const {
    const std::int64_t step = least_step();
    std::vector<Tick> found;
    // The days come first, so that no hour's tick crowds out a day's opening.
    for (Time day = 0; day < end_;) {
      const Time next_day = next_round(day + spacing_, std::max(step, kDay));
      found.push_back(tick(day, step < kDay || day == 0));
      found.back().begins_day = step < kDay && day > 0;
      const Time last = next_day < end_ ? next_day - spacing_ : end_ - 1;
      for (Time time = next_round(day + spacing_, step); time <= last;
           time = next_round(time + spacing_, step))
        found.push_back(tick(time, true));
      day = next_day;
    }
    return found;
  }

 private:
  std::int64_t date_at(Time time) const { return calendar_.start_date(time).value_or(kLastDate); }

  std::int64_t least_step() const {
    for (const std::int64_t step : kClockSteps)
      if (step >= spacing_) return step;
    const double open_share = span_ / static_cast<double>(date_at(end_) - date_at(0));
    const auto on_the_calendar = static_cast<std::int64_t>(static_cast<double>(spacing_) / open_share);
    if (2 * on_the_calendar <= kDay) return kDay / 2;
    // If days or weeks are too close, every second or third of them gets a tick.
    for (const std::int64_t step : {kDay, 7 * kDay})
      if (3 * step >= on_the_calendar) return step;
    for (const std::int64_t step : kMonthSteps)
      if (step >= on_the_calendar) return step;
    return kMonthSteps.back();
  }

  Time next_round(Time from, std::int64_t step) const {
    const std::optional<std::int64_t> date = from < end_ ? calendar_.end_date(from) : std::nullopt;
    return date ? calendar_.working_seconds(round_date_up(*date, step)) : end_;
  }

  Tick tick(Time time, bool with_clock) const {
    const std::int64_t date = date_at(time);
    return {static_cast<double>(time) / span_, day_text(date),
            with_clock ? clock_text(date) : year_text(date)};
  }

  const WorkingTime& calendar_;
  double span_;
  Time end_;
  Time spacing_;
};

}  // namespace

TimeScale::TimeScale(const Shop& shop, Time makespan) : shop_(shop), makespan_(makespan) {
  if (!shop.calendar) return;
  span_in_seconds_ =
      static_cast<double>(makespan) * seconds_in(shop.time_unit) / std::pow(10.0, shop.decimals);
  const WorkingTime ticks(*shop.calendar, shop.time_unit, shop.decimals);
  // Dates have whole seconds, and end with the year 9999.
  if (span_in_seconds_ >= 1 && ticks.start_date(0) && ticks.end_date(makespan))
    seconds_.emplace(*shop.calendar, TimeUnit::seconds, 0);
}

double TimeScale::text_width(double font_size) const {
  if (has_dates()) return gantt::text_width("Wed 28 May", font_size);
  const int point = shop_.decimals > 0 ? 1 : 0;
  const int digits = std::max(static_cast<int>(std::to_string(makespan_).size()), shop_.decimals + 1);
  return (digits + point) * gantt::text_width("0", font_size);
}

std::string TimeScale::caption() const {
  if (has_dates() && shop_.calendar)
    return shop_.calendar->shifts.empty() && shop_.calendar->holidays.empty()
               ? "Date"
               : "Date; the hours when the shop is closed are left out";
  const std::string_view unit = name_of(shop_.time_unit);
  return unit.empty() ? "Time" : fmt::format("Time ({})", unit);
}

std::vector<Tick> TimeScale::ticks(double spacing) const {
  return seconds_ ? DateTicks(*seconds_, span_in_seconds_, spacing).ticks() : number_ticks(spacing);
}

std::vector<Tick> TimeScale::number_ticks(double spacing) const {
  const auto span = static_cast<double>(makespan_);
  const auto least_step = [&] {
    for (Time power = 1;; power *= 10)
      for (const Time step : {power, 2 * power, 5 * power})
        if (static_cast<double>(step) >= spacing * span) return step;
  };
  const Time step = least_step();
  std::vector<Tick> found;
  for (Time time = 0; time < makespan_; time += step)
    found.push_back({.share = static_cast<double>(time) / span, .text = format_time(time, shop_.decimals)});
  return found;
}

Tick TimeScale::last_tick() const {
  if (const auto date = seconds_ ? seconds_->end_date(std::llround(span_in_seconds_)) : std::nullopt)
    return {1, day_text(*date), clock_text(*date)};
  return {.share = makespan_ > 0 ? 1.0 : 0.0, .text = format_time(makespan_, shop_.decimals)};
}

}  // namespace blockshop::gantt

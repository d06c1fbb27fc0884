#include "io/shops/json/stated_times.hpp"

#include <algorithm>

#include "io/text/text.hpp"
#include "model/calendar/working_time.hpp"
#include "model/limits.hpp"

namespace blockshop::io {
namespace {

using Kind = StatedTimes::Kind;

std::int64_t moment_of(Json value, Kind kind) {
  const Date date = date_in(value).value_or(Date{});
  return kind == Kind::release || kind == Kind::down_from ? date.seconds : date.end();
}

}  // namespace

std::optional<Date> date_in(Json value) { return parse_iso_date(trim(value.cell().text)); }

Number StatedTimes::number_in(Json value) const {
  const Cell cell = value.cell();
  return parse_number(cell.text, cell.typed ? '.' : source_.options().decimal_mark.c_str()[0]);
}

std::string StatedTimes::add(Json value, Kind kind, Time& target) {
  if (value.is_array() || value.is_object()) return "must be a single value";
  if (kind != Kind::length && date_in(value)) {
    dates_.push_back({value, kind, &target});
    if (kind == Kind::release)
      earliest_release_ = std::min(earliest_release_.value_or(kLastDate), moment_of(value, kind));
    return {};
  }
  const Number number = number_in(value);
  const auto fault = [&](std::string_view cause) {
    return fmt::format("{} {}", quote(value.cell().text), cause);
  };
  if (number.fault == Number::Fault::not_a_number && kind != Kind::length)
    return fault("is neither a number nor a date such as 2027-01-04 or 2027-01-04 06:30");
  if (!number.valid()) return fault(describe(number.fault));
  if (number.doubtful_mark == ',') return fault("could have decimals or thousands; give --decimal-mark");
  if (number.digits < 0 && (kind == Kind::length || kind == Kind::release)) return fault("is negative");
  decimals_ = std::max(decimals_, number.decimals);
  numbers_.push_back({value, kind, &target});
  return {};
}

void StatedTimes::refuse_date(const Shop& shop, Json value) const {
  source_.fail(value.line(), "{} is a date, so the shop needs {}", quote(value.cell().text),
               shop.time_unit == TimeUnit::unknown
                   ? "the unit of its durations: give 'unit' under 'calendar', or --time-unit s, min, h or d"
                   : "a start: give 'start' under 'calendar', or one such as --start \"2027-01-04 06:00\"");
}

void StatedTimes::rescale_durations(Shop& shop) const {
  if (decimals_ == shop.decimals) return;
  for (Job& job : shop.jobs) {
    const auto rescale = [&](Time& duration) {
      const std::optional<Time> ticks = Number{duration, shop.decimals}.ticks(decimals_);
      if (!ticks) source_.fail(0, "job {}: a duration is past the limit of 2e{}", job.label, 18 - decimals_);
      duration = *ticks;
    };
    for (Step& step : job.steps) {
      rescale(step.duration);
      for (Option& option : step.alternatives) rescale(option.duration);
    }
  }
  shop.decimals = decimals_;
}

void StatedTimes::settle(Shop& shop, const StatedCalendar& calendar) {
  set_calendar(shop, source_, calendar, earliest_release_);
  decimals_ = std::max(decimals_, shop.decimals);
  if (const std::optional<WorkingTime> time = WorkingTime::of(shop)) {
    for (const Entry& date : dates_)
      decimals_ = std::max(decimals_, time->decimals_for(moment_of(date.value, date.kind)));
  }
  rescale_durations(shop);

  for (const auto& [value, kind, target] : numbers_) {
    *target = number_in(value).ticks(decimals_).value_or(kNoBound);
    if (*target > kMaxTotalTime)
      source_.fail(value.line(), "{} is past the limit of 2e{}", quote(value.cell().text), 18 - decimals_);
    // With a calendar these may lie before the start, as their dates may.
    if (*target < 0 && kind != Kind::due && !shop.calendar)
      source_.fail(value.line(), "the {} {} is negative", kind == Kind::deadline ? "deadline" : "down time",
                   quote(value.cell().text));
  }
  const std::optional<WorkingTime> time = WorkingTime::of(shop);
  for (const auto& [value, kind, target] : dates_) {
    if (!time) refuse_date(shop, value);
    const bool is_earliest = kind == Kind::release || kind == Kind::down_to;
    *target = is_earliest ? time->ticks_not_before(moment_of(value, kind))
                          : time->ticks_not_after(moment_of(value, kind));
    if (kind == Kind::release) *target = std::max<Time>(*target, 0);
  }
}

}  // namespace blockshop::io

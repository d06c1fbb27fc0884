#include "io/shops/stated_times.hpp"

#include <algorithm>

#include "io/text/text.hpp"
#include "model/calendar/working_time.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::io {
namespace {

std::int64_t moment_of(Date date, StatedTimes::Kind kind) {
  return kind == StatedTimes::Kind::release || kind == StatedTimes::Kind::down_from ? date.seconds
                                                                                    : date.end();
}

[[noreturn]] void refuse_date(const Shop& shop, const StatedTime& time) {
  const Source& source = *time.source;
  const auto or_field = [&](std::string_view field) {
    return source.can_state_calendar() ? fmt::format("'{}' under 'calendar', or ", field) : "";
  };
  if (shop.time_unit == TimeUnit::unknown)
    source.fail(
        time.line,
        "{} is a date, so the shop needs the unit of its durations: give {}`--time-unit s, min, h or d`",
        quote(time.text), or_field("unit"));
  source.fail(time.line,
              "{} is a date, so the shop needs a start: give {}one such as `--start \"2027-01-04 06:00\"`",
              quote(time.text), or_field("start"));
}

void for_each_time_of_steps(Job& job, const auto& visit) {
  for (Step& step : job.steps) for_each_time(step, visit);
}

}  // namespace

void refine_steps(Shop& shop, int decimals, const Source& source) {
  if (decimals <= shop.decimals) return;
  for (Job& job : shop.jobs) {
    for_each_time_of_steps(job, [&](Time& time) {
      const std::optional<Time> ticks = Number{time, shop.decimals}.ticks(decimals);
      if (!ticks)
        source.fail(Fault::of_job(job.label), 0, "a duration is past the limit of 2e{}", 18 - decimals);
      time = *ticks;
    });
  }
  shop.decimals = decimals;
}

void coarsen_steps(Shop& shop) {
  for (; shop.decimals > 0; --shop.decimals) {
    bool are_round = true;
    for (Job& job : shop.jobs) for_each_time_of_steps(job, [&](Time time) { are_round &= time % 10 == 0; });
    if (!are_round) return;
    for (Job& job : shop.jobs) for_each_time_of_steps(job, [](Time& time) { time /= 10; });
  }
}

void StatedTimes::add(const StatedTime& time, Kind kind, Time& target) {
  entries_.push_back({time, kind, &target});
  if (kind == Kind::release && time.date() != nullptr)
    earliest_release_ = std::min(earliest_release_.value_or(kLastDate), time.date()->seconds);
}

void StatedTimes::add_down_time(const StatedTime& from, const StatedTime& to, std::string_view machine,
                                DownTime& target) {
  down_times_.push_back({entries_.size(), machine});
  add(from, Kind::down_from, target.from);
  add(to, Kind::down_to, target.to);
}

void StatedTimes::settle(Shop& shop, const StatedCalendar& calendar) {
  set_calendar(shop, source_, calendar, earliest_release_);
  std::optional<WorkingTime> clock = WorkingTime::of(shop);
  int decimals = shop.decimals;
  for (const auto& [time, kind, target] : entries_) {
    if (time.date() == nullptr)
      decimals = std::max(decimals, std::get<Number>(time.value).decimals);
    else if (clock)
      decimals = std::max(decimals, clock->decimals_for(moment_of(*time.date(), kind)));
  }
  refine_steps(shop, decimals, source_);

  clock = WorkingTime::of(shop);
  for (const auto& [time, kind, target] : entries_) {
    if (const Date* date = time.date()) {
      if (!clock) refuse_date(shop, time);
      const bool is_earliest = kind == Kind::release || kind == Kind::down_to;
      *target = is_earliest ? clock->ticks_not_before(moment_of(*date, kind))
                            : clock->ticks_not_after(moment_of(*date, kind));
      if (kind == Kind::release) *target = std::max<Time>(*target, 0);
      continue;
    }
    *target = std::get<Number>(time.value).ticks(decimals).value_or(kNoBound);
    if (*target > kMaxTotalTime)
      time.source->fail(time.line, "{} is past the limit of 2e{}", quote(time.text), 18 - decimals);
    // With a calendar, deadlines and down times may lie before the start, as their dates may.
    if (*target < 0 && kind != Kind::due && !clock)
      time.source->fail(time.line, "the {} {} is negative", kind == Kind::deadline ? "deadline" : "down time",
                        quote(time.text));
  }
  drop_closed_down_times(shop);
}

/// Between two dates there may be no working time. The shop then stands still anyway.
void StatedTimes::drop_closed_down_times(Shop& shop) const {
  const std::optional<WorkingTime> clock = WorkingTime::of(shop);
  for (const auto& [index, machine] : down_times_) {
    const Entry& from = entries_[index];
    const Entry& to = entries_[index + 1];
    const Date* first = from.time.date();
    const Date* last = to.time.date();
    const bool is_dated = clock && first != nullptr && last != nullptr;
    if (is_dated ? last->end() <= first->seconds : *to.target <= *from.target)
      to.time.source->fail(Fault::of_machine(std::string(machine)), to.time.line,
                           "the down time from {} to {} must end after it starts", quote(from.time.text),
                           quote(to.time.text));
    if (is_dated && clock->working_seconds(first->seconds) == clock->working_seconds(last->end()))
      *to.target = *from.target;
  }
  for (Machine& machine : shop.machines)
    std::erase_if(machine.down, [](const DownTime& time) { return time.from == time.to; });
}

}  // namespace blockshop::io

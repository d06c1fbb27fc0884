#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "blockshop/plan.hpp"
#include "model/calendar/dates.hpp"

namespace blockshop {

/// Throws InputError unless the start, the shifts and the holidays are in range.
void require_sound(const Calendar& calendar);

/// Maps dates, in seconds since 1970, to ticks of working time and back. Each call is a binary search in the
/// week's shifts and one in the holidays, however far the date is.
class WorkingTime {
 public:
  /// Throws InputError if the unit of time is unknown or the calendar is not sound.
  WorkingTime(const Calendar& calendar, TimeUnit unit, int decimals);

  /// The shop's working time, or nothing if it has no calendar.
  static std::optional<WorkingTime> of(const Shop& shop);

  /// The seconds of work from the start to the date. Negative for a date before the start.
  std::int64_t working_seconds(std::int64_t date) const;

  /// The fewest decimals in which the date is whole ticks. If there are none, as for 20 minutes in hours, the
  /// fewest that give it to the second. It does not depend on the constructor's decimals.
  int decimals_for(std::int64_t date) const;

  /// The date in ticks, rounded up, as for a release. Past the limit on times it is kNoBound or -kNoBound.
  Time ticks_not_before(std::int64_t date) const;
  /// The date in ticks, rounded down, as for a deadline.
  Time ticks_not_after(std::int64_t date) const;

  /// The date of a start, to the nearest second. A time between two shifts is the next opening. Nothing past
  /// the year 9999.
  std::optional<std::int64_t> start_date(Time ticks) const;
  /// The date of an end. A time between two shifts is the last close, but time 0 is the first opening.
  std::optional<std::int64_t> end_date(Time ticks) const;

  struct Dates {
    std::int64_t start = 0;
    std::int64_t end = 0;
    std::int64_t leave = 0;
  };
  /// An operation's three dates. They are in order, also for a step of no length between two shifts.
  std::optional<Dates> dates_of(const Timing& timing) const;

 private:
  /// Stretches [from, to) of a line of time, in order and apart.
  struct Stretch {
    std::int64_t from = 0;
    std::int64_t to = 0;
    std::int64_t before = 0;  ///< The length of all earlier ones.
  };
  using Stretches = std::vector<Stretch>;

  static Stretches joined(Stretches stretches);
  static std::int64_t covered_before(const Stretches& stretches, std::int64_t point);

  void drop_holidays(const std::vector<Shift>& shifts, std::vector<int> holidays);
  std::int64_t weekly_seconds(std::int64_t date) const;
  std::int64_t open_seconds(std::int64_t date) const;
  std::optional<std::int64_t> open_second_at(Time ticks) const;
  std::int64_t date_of_open_second(std::int64_t second) const;

  Stretches week_;  ///< When the shop is open, from Monday's beginning.
  std::int64_t open_per_week_ = 0;
  Stretches dropped_;        ///< What holidays take out of weekly_seconds().
  std::int64_t origin_ = 0;  ///< open_seconds() of the start.
  std::int64_t first_ = 0;   ///< open_seconds() of the first and the last date.
  std::int64_t last_ = 0;
  TimeUnit unit_;
  std::int64_t ticks_per_unit_ = 1;
};

}  // namespace blockshop

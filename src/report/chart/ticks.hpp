#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/calendar/working_time.hpp"

namespace blockshop::gantt {

struct Tick {
  double share = 0;     ///< The tick's position, as a share of the axis.
  std::string caption;  ///< Stands above the text, on an axis of dates.
  std::string text;
  bool begins_day = false;

  bool operator==(const Tick&) const = default;
};

/// The time axis from 0 to a makespan. It is linear in working time, and marked with dates if there are any.
class TimeScale {
 public:
  TimeScale(const Shop& shop, Time makespan);

  bool has_dates() const { return seconds_.has_value(); }
  /// The width of the widest tick's text, in pixels.
  double text_width(double font_size) const;
  std::string caption() const;

  /// The ticks at round numbers or dates before the makespan, and at least this share of the axis apart.
  std::vector<Tick> ticks(double spacing) const;
  Tick last_tick() const;

 private:
  std::vector<Tick> number_ticks(double spacing) const;

  const Shop& shop_;
  Time makespan_;
  std::optional<WorkingTime> seconds_;  ///< The shop's calendar, counting seconds instead of its ticks.
  double span_in_seconds_ = 0;
};

}  // namespace blockshop::gantt

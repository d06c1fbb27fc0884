#include "planner/driver/width_schedule.hpp"

#include <algorithm>
#include <cmath>

namespace blockshop::planner {
namespace {

constexpr double kAmpleGrowth = 2;

int width_within(double width, int widest) { return static_cast<int>(std::clamp<double>(width, 1, widest)); }

}  // namespace

WidthSchedule::WidthSchedule(const Rules& rules, int index)
    : rules_(rules), next_width_(rules.first_width * (index % 2 == 0 ? 1 : std::sqrt(rules.growth))) {}

bool WidthSchedule::prefers_replanning(double effort_left) const {
  if (last_width_ == 0) return false;
  const double least_useful = is_ample() ? next_width_ : rules_.least_useful_share * last_width_;
  return affordable(effort_left) < least_useful ||
         replanning_effort_ < rules_.replanning_effort * whole_effort_;
}

int WidthSchedule::begin_whole_round(double effort_left, int widest) {
  is_replanning_ = false;
  is_fitted_ = !is_ample() && affordable(effort_left) < rules_.last_round_within * next_width_;
  round_effort_ = 0;
  const int width =
      width_within(is_fitted_ ? affordable(effort_left) * rules_.last_round_room : next_width_, widest);
  last_width_ = width;
  next_width_ = std::min<double>((is_ample() ? kAmpleGrowth : rules_.growth) * next_width_, widest);
  return width;
}

int WidthSchedule::begin_replanning(double effort_left, int widest, double kept) {
  is_replanning_ = is_fitted_ = true;
  round_effort_ = 0;
  return width_within(std::min(rules_.replanning_width * last_width_, affordable(effort_left) / (1 - kept)),
                      widest);
}

Effort WidthSchedule::advance(BeamDriver& beam, Effort budget, double effort_left, Effort setup) {
  if (is_fitted_ && !beam.done()) {
    const double share_left = static_cast<double>(beam.levels_left() + 1) / beam.levels();
    const double effort_per_width = share_left * std::max(effort_per_width_, beam.effort_per_width());
    beam.set_width(static_cast<int>(std::min(rules_.safe_share * effort_left / effort_per_width, 1e9)));
  }
  const Effort effort = setup + beam.advance(budget);
  (is_replanning_ ? replanning_effort_ : whole_effort_) += static_cast<double>(effort);
  round_effort_ += static_cast<double>(effort);
  return effort;
}

void WidthSchedule::end_round(double effort_per_width) {
  if (!is_replanning_) effort_per_width_ = std::max(1.0, effort_per_width);
}

}  // namespace blockshop::planner

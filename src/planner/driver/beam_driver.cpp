#include "planner/driver/beam_driver.hpp"

#include <algorithm>

namespace blockshop::planner {

Effort BeamDriver::advance(Effort budget) {
  Effort effort = 1;
  while (effort <= budget && !done()) effort += step();
  total_effort_ += effort;
  return effort;
}

void BeamDriver::advance_level() {
  do {
    total_effort_ += step();
  } while (phase_ != Phase::begin);
}

void BeamDriver::set_width(int width) { width_ = std::clamp(width, 1, widest_); }

double BeamDriver::mean_width() const {
  return level_ > first_level_ ? std::max(1.0, summed_widths_ / (level_ - first_level_)) : width_;
}

double BeamDriver::effort_per_width() const {
  return static_cast<double>(total_effort_) / std::max(summed_widths_, 1.0) * levels_;
}

void BeamDriver::start_at(int level, std::span<const int> actions) {
  level_ = first_level_ = level;
  has_died_ = false;
  total_effort_ = 0;
  summed_widths_ = 0;
  trails_.assign(1, History::kEmptyTrail);
  for (const int action : actions) trails_[0] = history_.add(trails_[0], action);
}

Effort BeamDriver::step() {
  Effort effort = 0;
  switch (phase_) {
    case Phase::begin: {
      const LevelBegun begun = begin_level();
      shortlist_.reset(begun.width);
      phase_ = Phase::expand;
      part_ = 0;
      parts_ = begun.parts;
      return begun.effort;
    }
    case Phase::expand:
      effort = expand(part_++);
      if (part_ == parts_) phase_ = Phase::select;
      return effort;
    case Phase::select:
      survivors_ = shortlist_.close();
      phase_ = Phase::build;
      part_ = 0;
      parts_ = begin_building();
      break;
    case Phase::build:
      effort = build(part_++);
      break;
  }
  return part_ < parts_ ? effort : effort + finish_level();
}

Effort BeamDriver::finish_level() {
  const LevelEnded ended = end_level();
  phase_ = Phase::begin;
  has_died_ = next_trails_.empty();
  if (has_died_) return ended.effort;
  summed_widths_ += static_cast<double>(width_) * (ended.next_level - level_);
  level_ = ended.next_level;
  std::swap(trails_, next_trails_);
  next_trails_.clear();
  history_.sweep(trails_);
  return ended.effort;
}

}  // namespace blockshop::planner

#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "support/effort.hpp"

namespace blockshop::planner {

/// Turns the time left into effort, at the rate at which a planner has lately got work done. That rate
/// depends on the machine, and on the other work that shares the thread.
class WorkRate {
 public:
  void observe(Effort spent, double seconds_left) {
    if (std::isfinite(seconds_left_)) {
      const double passed = std::max(0.0, seconds_left_ - seconds_left);
      const double kept = std::exp(-passed / (kShortestMemory + seconds_left / 4));
      effort_ = kept * effort_ + static_cast<double>(spent - spent_);
      seconds_ = kept * seconds_ + passed;
    }
    spent_ = spent;
    seconds_left_ = std::max(0.0, seconds_left);
  }

  /// The effort that the time left is worth. It is infinite without a time limit.
  double effort_left() const {
    return std::isfinite(seconds_left_) ? seconds_left_ * effort_ / seconds_ : seconds_left_;
  }

 private:
  static constexpr double kShortestMemory = 0.1;

  double effort_ = 10 * kMillisecond;
  double seconds_ = 0.01;
  Effort spent_ = 0;
  double seconds_left_ = std::numeric_limits<double>::infinity();
};

}  // namespace blockshop::planner

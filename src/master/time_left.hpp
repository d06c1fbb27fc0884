#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

namespace blockshop {

/// Steadies the estimates of the time that a proof has left, by a running geometric mean.
class TimeLeft {
 public:
  /// The estimate may be infinite, or missing.
  std::optional<double> update(double now, std::optional<double> estimate) {
    const double passed = now - updated_at_;
    updated_at_ = now;
    left_ = std::max(left_ - passed, left_ / 2);
    if (estimate && now >= stale_until_ && (samples_ > 0 || std::isfinite(*estimate))) {
      const double sample = samples_ == 0 ? *estimate : std::min(*estimate, kMostRise * (left_ + passed));
      const double memory = std::min(kShareRemembered * left_, kLongestMemory);
      const double share = std::max(1.0 / ++samples_, passed > 0 ? passed / (passed + memory) : 0);
      left_ = std::pow(std::max(left_, kLeast), 1 - share) * std::pow(sample, share);
    }
    return samples_ > 0 && std::isfinite(left_) ? std::optional(left_) : std::nullopt;
  }

  /// A new plan shrinks the tree. Estimates stay those of the old one until each thread has made its next.
  void restart(double now) {
    stale_until_ = now + std::min(now / 2, kLongestStale);
    samples_ = 0;
    left_ = 0;
  }

 private:
  static constexpr double kLeast = 0.01;
  static constexpr double kMostRise = 3;
  static constexpr double kShareRemembered = 0.3;
  static constexpr double kLongestMemory = 120;
  static constexpr double kLongestStale = 1.5;

  double left_ = 0;
  double updated_at_ = 0;
  double stale_until_ = 0;
  int samples_ = 0;
};

}  // namespace blockshop

#include "planner/job_order/prices.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "planner/job_order/beam.hpp"

namespace blockshop::job_order {
namespace {

constexpr int kWidth = 8;
constexpr std::size_t kMostJobs = 128;
constexpr int kLeadingJobs = 12;
constexpr float kFirstStep = 0.03F;
constexpr float kStepDecay = 0.2F;
constexpr int kUpdatesToSettle = 200;

}  // namespace

bool Prices::are_settled() const { return updates_[0] >= kUpdatesToSettle; }

Effort Prices::learn(const Routes& routes, std::mt19937_64& random) {
  if (waiting_.empty()) {
    waiting_.resize(current_.size());
    std::iota(waiting_.begin(), waiting_.end(), 0);
    std::shuffle(waiting_.begin(), waiting_.end(), random);
  }
  const std::size_t count = waiting_.size() / ((waiting_.size() + kMostJobs - 1) / kMostJobs);
  std::vector<int> jobs(waiting_.end() - static_cast<std::ptrdiff_t>(count), waiting_.end());
  waiting_.resize(waiting_.size() - count);

  // The beam starts and ends in a full shop: a job that suits the start or the end of a plan is no cheaper
  // for that.
  std::vector<int> leading(kLeadingJobs);
  for (int& job : leading) job = static_cast<int>(random() % current_.size());
  Beam beam(routes, {routes.profile_of(leading), std::move(jobs), {}}, current_, kWidth);
  const Effort effort = beam.advance(std::numeric_limits<Effort>::max());

  // How often a job would have been taken by now, if each were as likely as any other.
  float expected = 0;
  auto left = static_cast<float>(count);
  for (const int job : beam.order()) {
    expected += 1 / left--;
    const auto updates = static_cast<float>(updates_[job]++);
    current_[job] += kFirstStep * (expected - 1) / std::sqrt(1 + kStepDecay * updates);
    mean_[job] += (current_[job] - mean_[job]) * 3 / (updates + 3);
  }
  return effort + 100 * static_cast<Effort>(count);
}

}  // namespace blockshop::job_order

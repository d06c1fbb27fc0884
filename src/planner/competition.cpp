#include "planner/competition.hpp"

#include <algorithm>
#include <cmath>

namespace blockshop::planner {
namespace {

/// Plans that are worse by this share cost a method a factor of e.
constexpr double kTolerance = 0.01;
/// A method is expected to gain again what it has gained since its effort was this many times less. The first
/// plans of a beam are poor, and improve fast.
constexpr Effort kLookBack = 10;
/// The run is expected to go on for so many times its effort so far.
constexpr double kLookAhead = 6;

double excess(Time value, Time base) {
  return static_cast<double>(value - base) / static_cast<double>(base + 1);
}

}  // namespace

Time Competition::Record::best_after(Effort effort) const {
  const auto later = std::ranges::upper_bound(results, effort, {}, &Result::spent);
  return later == results.begin() ? kNoBound : std::prev(later)->value;
}

double Competition::weight(int method) const {
  const Record& own = records_[method];
  if (incumbent_ == kNoBound && own.prior.weight_without_plan > 0) return own.prior.weight_without_plan;
  if (own.results.empty()) return own.prior.most_weight;
  const Time value = own.results.back().value;
  Time best = std::min(value, incumbent_ + incumbent_ / 2);
  for (const Record& other : records_) best = std::min(best, other.best_after(own.spent));
  const double recent_gain =
      std::min(own.prior.most_gain, excess(own.best_after(own.spent / kLookBack), value));
  const double doublings_left =
      std::log2(kLookAhead * static_cast<double>(spent_) / static_cast<double>(own.spent));
  const double hope = std::max(recent_gain, own.prior.steady_gain * doublings_left);
  return std::clamp(std::exp((hope - excess(value, best)) / kTolerance), own.prior.least_weight,
                    own.prior.most_weight);
}

int Competition::next() const {
  int chosen = 0;
  double least = 0;
  for (int method = 0; method < std::ssize(records_); ++method) {
    const double used = static_cast<double>(records_[method].spent) / weight(method);
    if (method > 0 && used >= least) continue;
    chosen = method;
    least = used;
  }
  return chosen;
}

double Competition::share(int method) const {
  double sum = 0;
  for (int other = 0; other < std::ssize(records_); ++other) sum += weight(other);
  return weight(method) / sum;
}

void Competition::record(int method, Effort effort, Time value) {
  Record& own = records_[method];
  own.spent += effort;
  spent_ += effort;
  if (value < (own.results.empty() ? kNoBound : own.results.back().value))
    own.results.push_back({own.spent, value});
}

}  // namespace blockshop::planner

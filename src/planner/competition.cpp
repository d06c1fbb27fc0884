#include "planner/competition.hpp"

#include <algorithm>
#include <cmath>

namespace blockshop::planner {
namespace {

/// Plans that are longer by this share cost a method a factor of e.
constexpr double kTolerance = 0.01;
constexpr double kLeastWeight = 0.003;

}  // namespace

double Competition::weight(int method) const {
  const Record& own = records_[method];
  if (own.results.empty()) return 1;
  const Time makespan = own.results.back().makespan;
  Time best = makespan;
  for (const Record& other : records_) {
    const auto later = std::ranges::upper_bound(other.results, own.spent, {}, &Result::spent);
    if (later != other.results.begin()) best = std::min(best, std::prev(later)->makespan);
  }
  const double behind = static_cast<double>(makespan - best) / static_cast<double>(best + 1);
  return std::max(kLeastWeight, std::exp(-behind / kTolerance));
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

void Competition::record(int method, Effort effort, Time makespan) {
  Record& own = records_[method];
  own.spent += effort;
  if (makespan < (own.results.empty() ? kNoBound : own.results.back().makespan))
    own.results.push_back({own.spent, makespan});
}

}  // namespace blockshop::planner

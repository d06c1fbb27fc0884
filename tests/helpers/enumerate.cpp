#include "helpers/enumerate.hpp"

#include <algorithm>
#include <limits>

namespace blockshop::testing {
namespace {

/// Each step has a point in time at which it starts, and each job one more at its end.
class Enumeration {
 public:
  Enumeration(const Instance& instance, Swaps swaps)
      : instance_(instance), swaps_(swaps), visits_(instance.machines().size()) {
    for (const Job& job : instance.jobs()) {
      int previous = -1;
      for (const Step& step : job.steps) {
        if (step.machine != previous) visits_[step.machine].push_back({points_, points_});
        visits_[step.machine].back().leave = points_ + 1;
        arcs_.push_back({points_, points_ + 1, step.duration});
        previous = step.machine;
        ++points_;
      }
      ++points_;
    }
  }

  Plan best() {
    order_machine(0, 0);
    Plan plan;
    auto time = best_times_.begin();
    for (const Job& job : instance_.jobs()) {
      for (const Step& step : job.steps) {
        plan.operations.push_back({time[0], time[0] + step.duration, time[1]});
        ++time;
      }
      ++time;
    }
    return plan;
  }

 private:
  struct Arc {
    int from;
    int to;
    Time length;
  };
  struct Visit {
    int start;
    int leave;
  };

  /// Bellman and Ford. With `count_arcs`, every cycle is a positive one. Empty if there is such a cycle.
  std::vector<Time> longest_paths(bool count_arcs) const {
    std::vector<Time> times(points_);
    for (int pass = 0; pass <= points_; ++pass) {
      bool changed = false;
      for (const Arc& arc : arcs_) {
        const Time time = times[arc.from] + (count_arcs ? 1 : arc.length);
        if (time > kTooLong) return {};
        changed |= time > times[arc.to];
        times[arc.to] = std::max(times[arc.to], time);
      }
      if (!changed) return times;
    }
    return {};
  }

  /// Tries each remaining visit in this position. More arcs never mend a cycle or shorten a path, so orders
  /// that begin with one that is infeasible or too long need no try.
  void order_machine(std::size_t machine, std::size_t position) {
    const std::vector<Time> times = longest_paths(false);
    if (times.empty() || (swaps_ == Swaps::forbidden && longest_paths(true).empty())) return;
    const Time makespan = *std::max_element(times.begin(), times.end());
    if (makespan >= best_makespan_) return;
    for (; machine < visits_.size() && position == visits_[machine].size(); position = 0) ++machine;
    if (machine == visits_.size()) {
      best_makespan_ = makespan;
      best_times_ = times;
      return;
    }
    std::vector<Visit>& visits = visits_[machine];
    const std::size_t fixed = arcs_.size();
    for (std::size_t pick = position; pick < visits.size(); ++pick) {
      std::swap(visits[position], visits[pick]);
      for (std::size_t later = position + 1; later < visits.size(); ++later)
        arcs_.push_back({visits[position].leave, visits[later].start, 0});
      order_machine(machine, position + 1);
      arcs_.resize(fixed);
      std::swap(visits[position], visits[pick]);
    }
  }

  static constexpr Time kTooLong = std::numeric_limits<Time>::max() / 2;

  const Instance& instance_;
  Swaps swaps_;
  std::vector<std::vector<Visit>> visits_;
  std::vector<Arc> arcs_;
  int points_ = 0;
  Time best_makespan_ = kTooLong;
  std::vector<Time> best_times_;
};

}  // namespace

Plan enumerate_best(const Instance& instance, Swaps swaps) { return Enumeration(instance, swaps).best(); }

}  // namespace blockshop::testing

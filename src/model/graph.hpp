#pragma once

#include <span>
#include <vector>

#include "blockshop/instance.hpp"
#include "blockshop/plan.hpp"

namespace blockshop {

/// A job's steps in a row on one machine. Nobody can come in between them, so the search sees only stays.
struct Stay {
  int job;
  int machine;
  int place;  ///< Index in Graph::stays_on(machine).
  Time duration;
};

/// The alternative graph (Mascis and Pacciarelli 2002), without a selection.
///
/// Stays are numbered job by job. Each has a start and a leave event, and the leave event is the start of the
/// job's next stay. Two stays of different jobs on one machine are a pair: one of them must leave before the
/// other starts. Unused machines are dropped, and times are divided by their greatest common divisor.
class Graph {
 public:
  Graph(const Instance& instance, Swaps swaps);
  /// Some of another graph's jobs, in its unit of time.
  Graph(const Graph& whole, std::span<const int> jobs);

  bool swaps() const { return swaps_; }
  /// The instance's ticks in one unit of the graph's time.
  Time unit() const { return unit_; }

  int jobs() const { return static_cast<int>(first_stay_.size()) - 1; }
  int machines() const { return static_cast<int>(stays_on_.size()); }
  int stays() const { return static_cast<int>(stays_.size()); }
  int events() const { return stays() + jobs(); }
  /// The sum over machines of their number of stays, squared: the size of a dense selection.
  std::int64_t arcs() const { return arcs_; }
  Time total_time() const { return total_time_; }

  const Stay& stay(int stay) const { return stays_[stay]; }
  const std::vector<int>& stays_on(int machine) const { return stays_on_[machine]; }
  int first_stay(int job) const { return first_stay_[job]; }
  int last_stay(int job) const { return first_stay_[job + 1] - 1; }
  std::span<const Stay> route(int job) const {
    return {stays_.begin() + first_stay_[job], stays_.begin() + first_stay_[job + 1]};
  }
  bool is_first(int stay) const { return stay == first_stay(stays_[stay].job); }
  bool is_last(int stay) const { return stay == last_stay(stays_[stay].job); }

  int start(int stay) const { return stay + stays_[stay].job; }
  int leave(int stay) const { return start(stay) + 1; }
  /// The stay that starts at this event, or kNone at the end of a job.
  int starting_at(int event) const { return starting_at_[event]; }
  /// The stay that leaves at this event, or kNone at the start of a job.
  int leaving_at(int event) const { return event == 0 ? kNone : starting_at_[event - 1]; }

  static constexpr int kNone = -1;

 private:
  template <typename Route, typename Numbers>
  void add_job(const Route& route, Numbers& numbers);
  void add_up();

  bool swaps_;
  Time unit_ = 0;
  Time total_time_ = 0;
  std::int64_t arcs_ = 0;
  std::vector<Stay> stays_;
  std::vector<int> first_stay_;
  std::vector<int> starting_at_;
  std::vector<std::vector<int>> stays_on_;
};

}  // namespace blockshop

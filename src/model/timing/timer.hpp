#pragma once

#include "model/timing/plan_arcs.hpp"
#include "model/timing/schedule.hpp"

namespace blockshop {

/// Times orders, which may leave out whole jobs or their last steps. It keeps its memory from one use to the
/// next.
class Timer {
 public:
  /// The graph must outlive it.
  explicit Timer(const Graph& graph) : graph_(graph), arcs_(graph) {}

  /// Returns false if the orders deadlock, break a lag, move the past, or are no orders of this
  /// graph. Deadlines may be missed.
  bool run(const Orders& orders);

  /// After a failure: events that are to blame, if any are.
  const std::vector<int>& suspects() const { return suspects_; }

  const std::vector<Time>& times() const { return times_; }
  /// See EventNetwork::order().
  const std::vector<int>& order() const { return arcs_.network().order(); }
  /// The choice's stay, or kNone if it is left out.
  int taken(int choice) const { return taken_[choice]; }
  /// The unit on which the orders list the choice's stay, or kNone.
  int unit(int choice) const { return units_[choice]; }
  bool has_job(int job) const { return is_whole_[job] != 0; }
  bool has_all_jobs() const { return has_all_jobs_; }

  /// These three count the jobs that the orders have whole. The overrun is by how much those miss deadlines.
  Time overrun() const { return overrun_; }
  Time value() const { return value_; }
  Time makespan() const { return makespan_; }
  /// The schedule of the orders that it has just timed.
  Schedule schedule(Orders orders) const { return {std::move(orders), times_, makespan_, value_}; }

 private:
  bool read(const Orders& orders);
  bool add_stay(int stay);
  bool add_up();
  bool blame(int event);

  const Graph& graph_;
  PlanArcs arcs_;
  std::vector<char> is_whole_;  // by job
  // By choice.
  std::vector<int> taken_;
  std::vector<int> units_;
  std::vector<int> before_;  // the stay before it on its unit
  std::vector<int> suspects_;
  std::vector<Time> times_;
  bool has_all_jobs_ = false;
  Time overrun_ = 0;
  Time value_ = 0;
  Time makespan_ = 0;
};

}  // namespace blockshop

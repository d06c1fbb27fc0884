#pragma once

#include <cstdint>
#include <vector>

#include "model/graph/graph.hpp"
#include "model/timing/schedule.hpp"
#include "planner/beam/traits.hpp"
#include "planner/direction.hpp"

namespace blockshop::beam {

/// The graph's time, divided if need be until every plan fits 31 bits.
using Ticks = std::int32_t;

/// How many stays of each job a score looks ahead.
inline constexpr int kLookahead = 4;

/// A stay as the beam sees it. Scores count scaled time, whose unit is the mean duration of a stay.
struct Task {
  int machine;
  Ticks ticks;
  float scaled;
  float rest;  ///< Scaled time from the start of this task to the end of the job.
};

/// The shop as the beam sees it: all routes in one array. Each is followed by tasks on the machine outside(),
/// so that looking ahead needs no test for the end. Jobs are numbered by their first machine, and then the
/// longest first.
class ShopView {
 public:
  ShopView(const Graph& graph, Direction direction);

  bool swaps() const { return swaps_; }
  int jobs() const { return static_cast<int>(first_task_.size()); }
  int machines() const { return machines_; }
  int stays() const { return static_cast<int>(task_of_.size()); }
  int outside() const { return machines_; }
  float time_scale() const { return time_scale_; }
  /// The graph's time in one tick.
  Time tick() const { return tick_; }
  const Traits& traits() const { return traits_; }

  const Task& operator[](int task) const { return tasks_[task]; }
  bool is_first(int task) const { return tasks_[task - 1].machine == outside(); }
  bool is_last(int task) const { return tasks_[task + 1].machine == outside(); }
  int first_task(int job) const { return first_task_[job]; }
  int job_of(int task) const { return job_of_[task]; }
  /// The jobs from first_job(machine) up to first_job(machine + 1) enter the shop there.
  int first_job(int machine) const { return first_job_[machine]; }
  /// Equal jobs have numbers in a row. This is the first after those of `job`.
  int next_unequal(int job) const { return next_unequal_[job]; }

  /// The machine orders of tasks that start in this sequence.
  Orders orders_of(const std::vector<int>& tasks) const;
  /// For each machine, its tasks in the order of a plan.
  Orders tasks_of(const Orders& orders) const;

 private:
  Direction direction_;
  bool swaps_;
  int machines_;
  Time tick_;
  float time_scale_ = 1;
  Traits traits_{};
  std::vector<Task> tasks_;
  std::vector<int> stay_of_;
  std::vector<int> job_of_;
  std::vector<int> task_of_;
  std::vector<int> first_task_;
  std::vector<int> first_job_;
  std::vector<int> next_unequal_;
};

}  // namespace blockshop::beam

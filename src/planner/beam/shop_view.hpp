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

/// How many visits of each job a score looks ahead.
inline constexpr int kLookahead = 4;

/// A job's visit to a machine, which is one stay of the graph. Scores count scaled time, in which the mean
/// duration is 1.
struct Visit {
  int machine;
  Ticks ticks;
  float scaled;
  float rest;  ///< Scaled time from the start of this visit to the end of the job.
};

/// The shop as the beam sees it: all routes in one array. Each route is followed by visits on the machine
/// outside(), so that looking ahead needs no test for the end. Jobs are numbered by their first machine, and
/// then the longest first.
class ShopView {
 public:
  ShopView(const Graph& graph, Direction direction);

  bool swaps() const { return swaps_; }
  int jobs() const { return static_cast<int>(first_visit_.size()); }
  int machines() const { return machines_; }
  int stays() const { return static_cast<int>(visit_of_.size()); }
  int outside() const { return machines_; }
  float time_scale() const { return time_scale_; }
  /// The graph's time in one tick.
  Time tick() const { return tick_; }
  const Traits& traits() const { return traits_; }

  const Visit& operator[](int visit) const { return visits_[visit]; }
  bool is_first(int visit) const { return visits_[visit - 1].machine == outside(); }
  bool is_last(int visit) const { return visits_[visit + 1].machine == outside(); }
  int first_visit(int job) const { return first_visit_[job]; }
  int job_of(int visit) const { return job_of_[visit]; }
  /// The jobs from first_job(machine) up to first_job(machine + 1) enter the shop there.
  int first_job(int machine) const { return first_job_[machine]; }
  /// Equal jobs have numbers in a row. This is the first later job that is not equal to `job`.
  int next_unequal(int job) const { return next_unequal_[job]; }

  /// The machine orders of visits that start in this sequence.
  Orders orders_of(const std::vector<int>& visits) const;
  /// For each machine, its visits in the order of a plan.
  Orders visits_of(const Orders& orders) const;

 private:
  Direction direction_;
  bool swaps_;
  int machines_;
  Time tick_;
  float time_scale_ = 1;
  Traits traits_{};
  std::vector<Visit> visits_;
  std::vector<int> stay_of_;
  std::vector<int> job_of_;
  std::vector<int> visit_of_;
  std::vector<int> first_visit_;
  std::vector<int> first_job_;
  std::vector<int> next_unequal_;
};

}  // namespace blockshop::beam

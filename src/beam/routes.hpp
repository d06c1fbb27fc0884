#pragma once

#include <cstdint>
#include <vector>

#include "model/graph.hpp"
#include "model/schedule.hpp"

namespace blockshop::beam {

/// The graph's time, divided if need be until every plan fits 31 bits.
using Ticks = std::int32_t;

/// A plan read backwards is a plan of the shop with every route reversed, and just as long.
enum class Direction : std::uint8_t { forwards, backwards };

/// How many stays of each job a score looks ahead.
inline constexpr int kLookahead = 4;

/// A stay as the beam sees it. Scores count time in beats: one beat is the mean duration of a stay.
struct Leg {
  int machine;
  Ticks ticks;
  float beats;
  float rest;  ///< Beats from the start of this leg to the end of the job.
};

/// What kind of shop it is. None of this depends on the unit of time.
struct Traits {
  float job_length;  ///< The mean number of stays.
  float flow;        ///< From 0 if jobs take the machines in any order, to 1 if all take them in the same.
  float spread;      ///< The standard deviation of the durations, in beats.
  float imbalance;   ///< The greatest load of a machine over the mean.
};

/// All routes in one array. Each is followed by legs on the machine outside(), so that looking ahead needs no
/// test for the end. Jobs are numbered by their first machine, and then the longest first.
class Routes {
 public:
  Routes(const Graph& graph, Direction direction);

  bool swaps() const { return swaps_; }
  int jobs() const { return static_cast<int>(first_leg_.size()); }
  int machines() const { return machines_; }
  int stays() const { return static_cast<int>(leg_of_.size()); }
  int outside() const { return machines_; }
  float beats_per_tick() const { return beats_per_tick_; }
  /// The graph's time in one tick.
  Time tick() const { return tick_; }
  const Traits& traits() const { return traits_; }

  const Leg& operator[](int leg) const { return legs_[leg]; }
  bool is_first(int leg) const { return legs_[leg - 1].machine == outside(); }
  bool is_last(int leg) const { return legs_[leg + 1].machine == outside(); }
  int first_leg(int job) const { return first_leg_[job]; }
  int job_of(int leg) const { return job_of_[leg]; }
  /// The jobs from first_job(machine) up to first_job(machine + 1) enter the shop there.
  int first_job(int machine) const { return first_job_[machine]; }

  /// The machine orders of legs that start in this sequence.
  Orders orders_of(const std::vector<int>& legs) const;
  /// For each machine, its legs in the order of a plan.
  Orders legs_of(const Orders& orders) const;

 private:
  Traits measure_traits() const;

  Direction direction_;
  bool swaps_;
  int machines_;
  Time tick_;
  float beats_per_tick_ = 1;
  Traits traits_{};
  std::vector<Leg> legs_;
  std::vector<int> stay_of_;
  std::vector<int> job_of_;
  std::vector<int> leg_of_;
  std::vector<int> first_leg_;
  std::vector<int> first_job_;
};

}  // namespace blockshop::beam

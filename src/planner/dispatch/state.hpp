#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "model/timing/schedule.hpp"
#include "planner/dispatch/shop.hpp"

namespace blockshop::dispatch {

struct JobState {
  int step;  ///< The next step to start.
  int unit;  ///< The unit or place that the job holds, or kNone before and after its route.
  float ready;
  float leave_by;  ///< When the job's machine goes down.
  float start_by;  ///< When the job's limit on its wait runs out.
};

struct UnitState {
  int holder;
  int family;  ///< The family of the unit's last job.
  float free_at;
};

struct Totals {
  float now = 0;
  float cost = 0;    ///< The objective, over the jobs that are done.
  float excess = 0;  ///< Grows with each limit that is passed.
  float score = 0;
  std::uint32_t key = 0;  ///< A hash of how far each job has come, and where it is.
  int levels_ahead = 0;   ///< A ring starts several steps at once, which puts the state ahead of its level.
};

/// A job goes onto a unit for one of its next step's options, or onto a place to wait for it.
struct Move {
  int job = kNone;
  int option = 0;
  int unit = 0;
};

/// Moves that happen at one instant: one move, or those of a ring. Before them, one job may be pushed off its
/// machine into a store.
struct Action {
  float time;
  int first;  ///< The index of the first move, in a list of moves.
  int count;
  Move push;
};

/// Which job is where in the shop, and until when. A State is a view of one element of a StateArray.
struct State {
  const Shop& shop;
  Totals& totals;
  JobState* jobs;
  UnitState* units;
  float* loads;  ///< By machine: the work that has not started.

  /// Keeps what the orders do before `cut`, and drops the rest from them. Returns how many steps are left.
  int start_from(Orders& orders, std::span<const Time> times, Time cut) const;

  /// Makes the action's moves. Appends each move's stay and unit to `made`, if that is given.
  void play(const Action& action, std::span<const Move> moves, std::vector<std::pair<int, int>>* made) const;

  bool is_outside(int job) const { return jobs[job].step == shop.jobs[job].first_step; }
  bool is_in_store(int job) const { return jobs[job].unit != kNone && shop.is_place(jobs[job].unit); }
  /// A job that waits in a store can only go to the machines that the store serves.
  bool may_take(int job, const Option& option) const {
    return !is_in_store(job) || shop.machine_of[jobs[job].unit] == option.store;
  }
  /// The move by which a job on a machine could go to a free place. Its job is kNone if there is no such
  /// place.
  Move free_place(int job) const { return shop.steps[jobs[job].step].has_store ? find_place(job) : Move{}; }
  float push_time(const Move& push) const { return std::max(jobs[push.job].ready, units[push.unit].free_at); }

 private:
  Move find_place(int job) const;
  void vacate(int job, float time) const;
  void enter(const Move& move, float time) const;
  void pass(float limit, float time) const;
};

/// The memory of many states.
class StateArray {
 public:
  explicit StateArray(const Shop& shop)
      : shop_(&shop), jobs_(shop.jobs.size()), units_(shop.machine_of.size()), machines_(shop.loads.size()) {}

  std::size_t bytes_each() const {
    return sizeof(Totals) + jobs_ * sizeof(JobState) + units_ * sizeof(UnitState) + machines_ * sizeof(float);
  }
  std::size_t size() const { return totals_.size(); }
  void resize(std::size_t count) {
    totals_.resize(count);
    if (loads_.size() >= count * machines_) return;
    job_states_.resize(count * jobs_);
    unit_states_.resize(count * units_);
    loads_.resize(count * machines_);
  }
  const std::vector<Totals>& totals() const { return totals_; }

  State operator[](std::size_t index) {
    return {*shop_, totals_[index], &job_states_[index * jobs_], &unit_states_[index * units_],
            &loads_[index * machines_]};
  }
  State copy(const State& from, std::size_t index) {
    const State to = (*this)[index];
    to.totals = from.totals;
    std::copy_n(from.jobs, jobs_, to.jobs);
    std::copy_n(from.units, units_, to.units);
    std::copy_n(from.loads, machines_, to.loads);
    return to;
  }

 private:
  const Shop* shop_;
  std::size_t jobs_;
  std::size_t units_;
  std::size_t machines_;
  std::vector<Totals> totals_;
  std::vector<JobState> job_states_;
  std::vector<UnitState> unit_states_;
  std::vector<float> loads_;
};

/// What it adds to Totals::excess if something that is due by `limit` happens at `time`.
inline float excess_of(const Shop& shop, float limit, float time) {
  return time > limit ? shop.mean_duration + time - limit : 0;
}

}  // namespace blockshop::dispatch

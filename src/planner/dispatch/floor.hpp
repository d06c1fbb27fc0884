#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "model/timing/schedule.hpp"
#include "planner/dispatch/shop.hpp"

namespace blockshop::dispatch {

struct JobState {
  int step;  ///< The next to start.
  int unit;  ///< That it holds, or kNone before and after its route.
  float ready;
  float leave_by;  ///< Its machine goes down.
  float start_by;  ///< Its wait is limited.
};

struct UnitState {
  int holder;
  int family;  ///< Of its last job.
  float free_at;
};

struct Totals {
  float now = 0;
  float cost = 0;    ///< The objective, over the jobs that are done.
  float excess = 0;  ///< Grows with each limit that is passed.
  float score = 0;
  std::uint32_t key = 0;  ///< Tells how far each job is, and where.
  int levels_ahead = 0;   ///< A ring starts several steps at once.
  int move = 0;           ///< In the beam's history.
};

/// A job goes onto a unit for one of its next step's options, or onto a place to wait for it.
struct Placement {
  int job = kNone;
  int option = 0;
  int unit = 0;
};

/// Placements that happen at one instant. Before that, one job may be pushed off its machine into a store.
struct Move {
  float time;
  int first;  ///< In a list of placements.
  int count;
  Placement push;
};

/// Who is where on the shop floor, and until when. It is a view of one state of Floors.
struct Floor {
  const Shop& shop;
  Totals& totals;
  JobState* jobs;
  UnitState* units;
  float* loads;  ///< By machine: the work that has not started.

  /// Keeps what the orders do before `cut`, and drops the rest from them. Returns the steps that are left.
  int start_from(Orders& orders, std::span<const Time> times, Time cut) const;

  /// Appends each placement's stay and unit to `made`, if that is given.
  void play(const Move& move, std::span<const Placement> placements,
            std::vector<std::pair<int, int>>* made) const;

  bool is_outside(int job) const { return jobs[job].step == shop.jobs[job].first_step; }
  bool is_in_store(int job) const { return jobs[job].unit != kNone && shop.is_place(jobs[job].unit); }
  /// A job that waits in a store is bound to the machines that it serves.
  bool may_take(int job, const Option& option) const {
    return !is_in_store(job) || shop.machine_of[jobs[job].unit] == option.store;
  }
  /// Where a job on a machine could go and wait, if anywhere.
  Placement free_place(int job) const {
    return shop.steps[jobs[job].step].has_store ? find_place(job) : Placement{};
  }
  float push_time(const Placement& push) const {
    return std::max(jobs[push.job].ready, units[push.unit].free_at);
  }

 private:
  Placement find_place(int job) const;
  void vacate(int job, float time) const;
  void enter(const Placement& placement, float time) const;
  void pass(float limit, float time) const;
};

/// The memory of many states.
class Floors {
 public:
  explicit Floors(const Shop& shop)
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
  std::vector<Totals>& totals() { return totals_; }

  Floor operator[](std::size_t index) {
    return {*shop_, totals_[index], &job_states_[index * jobs_], &unit_states_[index * units_],
            &loads_[index * machines_]};
  }
  Floor copy(const Floor& from, std::size_t index) {
    const Floor to = (*this)[index];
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

/// What passing a limit by so much adds to Totals::excess.
inline float excess_of(const Shop& shop, float limit, float time) {
  return time > limit ? shop.mean_duration + time - limit : 0;
}

}  // namespace blockshop::dispatch

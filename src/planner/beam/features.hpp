#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "planner/beam/cost_lanes.hpp"
#include "planner/beam/inputs.hpp"
#include "planner/beam/state.hpp"

namespace blockshop::beam {

/// The near future of one state, as inputs for the network.
///
/// Every job in the shop is run kLookahead visits ahead, as if only the jobs now on the machines could hold
/// it up. That shows where machines will stand idle and where jobs will clash. Times are scaled, and count
/// from the state's last move.
class Features {
 public:
  explicit Features(const ShopView& shop);

  void compute(State state);

  /// The inputs of a job that would enter the shop with this visit at this time.
  void describe_entry(int visit, float start, float* inputs) const;

  /// Whether a move that has been possible since `ready` is on offer. If `ready` is before the last move,
  /// this move was passed over, and making it now would only repeat another branch. It is offered again after
  /// a while.
  bool is_due(Ticks ready, Ticks now) const { return (ready >= now) | (now - ready > patience_); }

  /// The machine that a job in the shop holds.
  int machine_of(int job) const { return active_jobs_[job].machine; }
  /// About how much longer the shop must run, even if no two jobs clash.
  float least_left() const { return least_left_; }

  int job_count = 0;
  std::vector<JobInputs> jobs;
  std::vector<MachineInputs> machines;
  Terms terms{};

 private:
  struct ExpectedVisit {
    float arrival;
    float departure;
    int job;
    int onward;  // the machine that the job goes to next
  };
  /// What is expected of a machine.
  struct Row {
    std::array<ExpectedVisit, 3> visits;  // the first two to come, and a spare that later ones overwrite
    float free;
    float demand;
    float waiting;
    int link;  // a machine further along the chain of jobs that wait for each other
  };
  /// A job in the shop.
  struct ActiveJob {
    int machine;
    int next;
    float passed;  // 1 if its move was passed over
    std::array<float, kLookahead + 1> starts;
  };

  void find_chains(State state);
  void run_ahead(ActiveJob& active, float start) const;
  void announce(int job);
  void measure_ends(State state);
  float describe(const ActiveJob& active, int job, float* inputs) const;
  void describe_machines(State state);
  /// A job's need is the time that it takes at least to reach its end.
  float need_of(const ActiveJob& active) const {
    return active.starts.back() + shop_[active.next + kLookahead].rest;
  }

  const ShopView& shop_;
  Ticks patience_;
  std::vector<Row> rows_;
  std::vector<ActiveJob> active_jobs_;
  float longest_need_ = 0;
  float longest_load_ = 0;
  float least_left_ = 0;
  float per_horizon_ = 0;
};

}  // namespace blockshop::beam

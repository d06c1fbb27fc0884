#pragma once

#include "planner/beam/cost_lanes.hpp"
#include "planner/dispatch/forecast.hpp"

namespace blockshop::dispatch {

/// A state's value in the unit of the scores: its cost, and a price for the limits that it has passed.
double scaled_result(const Shop& shop, const Totals& totals);

/// What the network sees of a state and its moves. Times count in mean durations from now.
class Features {
 public:
  /// The shop must outlive it.
  explicit Features(const Shop& shop);

  void compute(const Floor& floor);
  /// For the state that was computed last. `lead` is the move's first placement.
  void describe_move(const Floor& floor, const Move& move, const Placement& lead, float soonest,
                     beam::MoveInputs& inputs) const;

  std::span<const beam::JobInputs> jobs() const { return std::span(jobs_).first(forecast_.inside.size()); }
  std::span<const beam::MachineInputs> machines() const {
    return std::span(machines_).first(shop_.machines.size());
  }
  /// For a sum: the weight of the jobs that are expected to be late.
  float late_weight() const { return late_weight_; }

  beam::Terms terms{};
  double elapsed = 0;  ///< The part of the score that is certain.

 private:
  struct Urgency {
    float weight;  // what a delay of this job costs
    float slack;
    float gain;  // from entering now, and not in its turn
  };

  void measure_loads(const Floor& floor);
  void measure_long_jobs(const Floor& floor);
  void measure_sum(const Floor& floor);
  void price_deadlines(const Floor& floor);
  void describe_machines(const Floor& floor);
  float describe(const Floor& floor, const Path& path, float* inputs) const;
  float after_now(float time) const { return (time - now_) * scale_; }
  float load_share(int machine) const;

  const Shop& shop_;
  bool is_sum_;
  float scale_;
  Forecast forecast_;
  std::vector<beam::JobInputs> jobs_;
  std::vector<beam::MachineInputs> machines_;
  std::vector<Urgency> urgencies_;  // by job
  std::vector<float> loads_;        // by machine: from now to the end of its work
  float now_ = 0;
  float longest_load_ = 0;
  float late_weight_ = 0;
};

}  // namespace blockshop::dispatch

#pragma once

#include "planner/beam/cost_lanes.hpp"
#include "planner/dispatch/forecast.hpp"

namespace blockshop::dispatch {

/// A state's value on the scale of the scores: its cost, and a price for the limits that it has passed.
double scaled_result(const Shop& shop, const Totals& totals);

/// What the network sees of a state and its actions. Times count in mean durations from now.
class Features {
 public:
  /// The shop must outlive the features.
  explicit Features(const Shop& shop);

  void compute(const State& state);
  /// Fills an action's inputs. The state must be the one that was computed last. `lead` is the action's first
  /// move.
  void describe_action(const State& state, const Action& action, const Move& lead, float soonest,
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
    float gain;  // what the job gains by entering now instead of in its turn
  };

  void measure_loads(const State& state);
  void measure_long_jobs(const State& state);
  void measure_sum(const State& state);
  void price_deadlines(const State& state);
  void describe_machines(const State& state);
  float describe(const State& state, const Path& path, float* inputs) const;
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

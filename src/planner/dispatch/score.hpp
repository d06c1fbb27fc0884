#pragma once

#include "planner/dispatch/floor.hpp"
#include "planner/dispatch/weights.hpp"

namespace blockshop::dispatch {

/// Guesses the value that a state will end with. It looks two steps ahead for each job in the shop.
class Scorer {
 public:
  /// The shop must outlive it.
  Scorer(const Shop& shop, const Weights& weights);

  /// The jobs, in the order in which they are expected to enter.
  const std::vector<int>& entry_order() const { return entry_order_; }

  float score(const Floor& floor);

 private:
  struct Inside {
    int job;
    int blocks;        // the unit, or kNone
    float pushed_at;   // when it could go to a store, or kNever
    float start = 0;   // of its next step
    const Option* next = nullptr;
  };
  struct MachineOutlook {
    float first_free;
    float mean_free;
    float queue;     // of the jobs that want it next, for each unit
    float arrival;   // of the first of those
    float later_arrival;
    float entry;
    int wanted_by_holder;  // the machine that a job on it wants next
  };

  void look_ahead(const Floor& floor);
  float weigh_inside(const Floor& floor);
  float expected_makespan(const Floor& floor);
  float weigh_long_jobs(const Floor& floor, float makespan) const;
  float expected_sum(const Floor& floor, float machines) const;
  float weigh_deadlines(const Floor& floor) const;

  const Shop& shop_;
  Weights weights_;
  std::vector<int> entry_order_;
  std::vector<float> shares_;  // by machine
  float units_ = 0;
  std::vector<Inside> inside_;
  std::vector<int> outside_;    // in the order of entry
  std::vector<float> free_at_;  // by unit
  std::vector<float> ends_;     // by job that is not done
  std::vector<MachineOutlook> machines_;
  std::vector<float> machine_ends_;
  float mean_free_ = 0;
};

}  // namespace blockshop::dispatch

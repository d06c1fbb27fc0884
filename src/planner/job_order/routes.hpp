#pragma once

#include <span>
#include <vector>

#include "model/graph/graph.hpp"
#include "planner/direction.hpp"

namespace blockshop::job_order {

/// By machine: when the jobs so far have left it.
using Profile = std::vector<Time>;

/// A job's visit to a machine, which is one stay of the graph. Times are scaled, so that a mean duration
/// is 1.
struct Visit {
  int machine;
  int next_machine;  ///< After the last stay it is Routes::outside(), which is always free.
  float duration;
  float weight;  ///< What the machine's time counts, or zero if the job comes back to the machine.
};

/// The jobs' routes in one direction of time.
class Routes {
 public:
  /// The graph must outlive the routes.
  Routes(const Graph& graph, Direction direction);

  int machines() const { return graph_.machines(); }
  int outside() const { return machines(); }
  float scaled(Time time) const { return static_cast<float>(static_cast<double>(time) * scale_); }

  std::span<const Visit> visits(int job) const {
    return {visits_.begin() + graph_.first_stay(job), graph_.route(job).size()};
  }
  /// The sum of the job's durations, each times the weight of its machine.
  float work(int job) const { return work_[job]; }
  /// The first job that is equal to this one. See first_equal_jobs().
  int first_equal(int job) const { return first_equal_[job]; }

  /// The exact profile of these jobs, one after another and each as early as can be.
  Profile profile_of(std::span<const int> jobs) const;

 private:
  const Graph& graph_;
  double scale_;
  std::vector<Visit> visits_;
  std::vector<Time> durations_;  // by visit
  std::vector<float> work_;
  std::vector<int> first_equal_;
};

}  // namespace blockshop::job_order

#pragma once

#include <array>
#include <memory>
#include <random>

#include "search/lanes/lane_evaluator.hpp"

namespace blockshop::planner {

/// Frees a part of a plan, keeps the order of the rest, and lets the tree search look for a better plan.
class Polisher {
 public:
  /// For plans of a value up to `highest_bound`. The graph must outlive it.
  Polisher(const Graph& graph, Time highest_bound);

  /// Between parts.
  bool is_idle() const { return tree_->empty(); }

  /// Draws a part of the plan, of a size that is likely to be searched within `allowance`.
  void begin(const Schedule& plan, Effort allowance, std::mt19937_64& random);

  /// Searches that part for about a millisecond, for plans below `bound`.
  Slice advance(Time bound);

 private:
  enum Kind { kWindow, kJobs, kJobsInWindow, kKinds };

  const Graph& graph_;
  std::unique_ptr<EstimatingEvaluator> tree_;
  std::array<double, kKinds> sizes_{0.3, 0.2, 0.5};  // as shares of the makespan or of the jobs
  Kind kind_ = kWindow;
  Effort allowance_ = 0;
  Effort unreported_ = 0;
};

}  // namespace blockshop::planner

#pragma once

#include <random>
#include <span>
#include <vector>

#include "planner/job_order/routes.hpp"
#include "support/effort.hpp"

namespace blockshop::job_order {

/// What each job will cost in idle and blocked time, wherever it goes, beyond what the others do.
///
/// A beam takes the jobs that fit easily and leaves the awkward ones for the end, where nothing fits them. So
/// each job's price is taken off the score when the job is appended. Like Lagrangian multipliers, the prices
/// are moved until a narrow beam is as likely to take any job as any other.
class Prices {
 public:
  explicit Prices(int jobs) : current_(jobs), mean_(jobs), updates_(jobs) {}

  /// The price of each job, in scaled time.
  std::span<const float> values() const { return mean_; }
  /// Whether more learning would change little.
  bool are_settled() const;

  /// Runs one narrow beam on some of the jobs.
  Effort learn(const Routes& routes, std::mt19937_64& random);

 private:
  std::vector<float> current_;
  std::vector<float> mean_;  // of the recent values of current_, and steadier than those
  std::vector<int> updates_;
  std::vector<int> waiting_;  // the jobs that have not had their turn in this pass
};

}  // namespace blockshop::job_order

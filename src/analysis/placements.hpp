#pragma once

#include <vector>

#include "blockshop/plan.hpp"

namespace blockshop {

/// Where a plan puts an operation, and what comes before and after it there.
struct Placement {
  static constexpr int kNone = -1;

  int job = 0;
  int step = 0;
  int machine = 0;
  int unit = 0;
  int before = kNone;  ///< The previous operation on the same unit.
  int after = kNone;
  Time clearance = 0;  ///< The unit's clearance, which begins when the previous operation leaves.
  Time setup = 0;      ///< The set-up or changeover, which counts as ending when this operation starts.
};

/// Throws InputError unless the plan has each operation, and on one of its step's machines.
void require_complete(const Instance& instance, const Plan& plan);

/// The placement of each operation. The plan must be complete.
std::vector<Placement> placements_of(const Instance& instance, const Plan& plan);

/// The buffer in which jobs wait for a machine: the machine's index, or the number of machines plus the index
/// of its store.
int buffer_of(const Shop& shop, int machine);

/// A job's time in a buffer.
struct Wait {
  int operation = 0;  ///< The operation that the job waits to start.
  int buffer = 0;
  Time from = 0;
  Time to = 0;
};

/// The waits that take any time, in the order of their operations.
std::vector<Wait> waits_of(const Instance& instance, const Plan& plan,
                           const std::vector<Placement>& placements);

struct JobOutcome {
  Time start = 0;
  Time end = 0;
  Time lateness = 0;  ///< Zero unless the job ends after a due date.
};

/// The outcome of each job. The plan must be complete.
std::vector<JobOutcome> job_outcomes(const Instance& instance, const Plan& plan);

}  // namespace blockshop

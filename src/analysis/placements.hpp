#pragma once

#include <vector>

#include "blockshop/plan.hpp"

namespace blockshop {

/// An operation's place in a plan.
struct Placement {
  static constexpr int kNone = -1;

  int job = 0;
  int step = 0;
  int machine = 0;
  int unit = 0;
  int before = kNone;  ///< The operation before it on its unit.
  int after = kNone;
  Time clearance = 0;  ///< Of the unit, from when that operation leaves.
  Time setup = 0;      ///< Or changeover. It counts as ending when this operation starts.
};

/// Throws InputError unless the plan has each operation, and on one of its step's machines.
void require_complete(const Instance& instance, const Plan& plan);

/// By operation. The plan must be complete.
std::vector<Placement> placements_of(const Instance& instance, const Plan& plan);

/// Where jobs wait for the machine: its own index, or the number of machines plus that of its store.
int buffer_of(const Shop& shop, int machine);

/// A job's time in a buffer.
struct Wait {
  int operation = 0;  ///< The one that it waits to start.
  int buffer = 0;
  Time from = 0;
  Time to = 0;
};

/// In the order of their operations. None is empty.
std::vector<Wait> waits_of(const Instance& instance, const Plan& plan,
                           const std::vector<Placement>& placements);

struct JobOutcome {
  Time start = 0;
  Time end = 0;
  Time lateness = 0;  ///< Zero unless it ends after a due date.
};

/// By job. The plan must be complete.
std::vector<JobOutcome> job_outcomes(const Instance& instance, const Plan& plan);

}  // namespace blockshop

#pragma once

#include <vector>

#include "blockshop/plan.hpp"

// What a chart says about a valid plan, beyond its times.
namespace blockshop::gantt {

/// The operations whose durations make up the makespan, as indices into the plan, in order of time. Each
/// starts when the one before ends, and waits for it: directly, or through jobs that were blocked until then.
/// The path starts at time 0, unless the plan has a step that starts later than it could.
std::vector<int> critical_path(const Instance& instance, const Plan& plan);

struct MachineUse {
  Time busy = 0;
  Time blocked = 0;  ///< Held by a job that has finished its step.
  Time idle = 0;

  bool operator==(const MachineUse&) const = default;
};

/// By machine. The parts add up to the makespan.
std::vector<MachineUse> machine_use(const Instance& instance, const Plan& plan);

}  // namespace blockshop::gantt

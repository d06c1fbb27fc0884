#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/timing/job_order.hpp"

namespace blockshop {

/// A job's durations on a line of two machines.
struct TwoSteps {
  Time first;
  Time second;
};

struct TwoMachinePlan {
  JobOrder order;  ///< Indices of the jobs given.
  Time makespan = 0;
};

/// An optimal plan for a line of two machines, under either swap rule, in time n log n.
TwoMachinePlan solve_two_machines(std::span<const TwoSteps> jobs);

/// The jobs that go straight from one machine to another are such a line. This is the largest bound that any
/// two machines give so, with the least time before and after them.
Time two_machine_bound(const Graph& graph);

/// Among the lines of two machines that every job passes exactly once, takes the one with the largest bound,
/// and returns its optimal order. Nothing if there is no such line.
std::optional<JobOrder> best_order_on_two_machines(const Graph& graph);

}  // namespace blockshop

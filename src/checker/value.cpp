// What a plan is worth, worked out from the shop's own fields. The search has its own arithmetic for this,
// and the master compares the two.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "blockshop/error.hpp"
#include "checker/deadlines.hpp"
#include "model/shop/limits.hpp"

namespace blockshop {
namespace {

/// Calls `visit(job, end)` for each job, with the end of its last step.
template <typename Visitor>
void for_each_job_end(const Instance& instance, const Plan& plan, Visitor visit) {
  std::size_t steps = 0;
  for (const Job& job : instance.jobs()) {
    steps += job.steps.size();
    visit(job, plan.operations.at(steps - 1).end);
  }
}

}  // namespace

Time Plan::makespan() const {
  Time latest = 0;
  for (const Timing& timing : operations) latest = std::max(latest, timing.leave);
  return latest;
}

int value_decimals(const Instance& instance, Objective objective) {
  return instance.decimals() + (objective == Objective::makespan ? 0 : instance.weight_decimals());
}

Time value_of(const Instance& instance, const Plan& plan, Objective objective) {
  if (objective == Objective::makespan) return plan.makespan();
  const bool is_tardiness = objective == Objective::tardiness;
  const double weight_scale = std::pow(10.0, instance.weight_decimals());
  Time sum = 0;
  for_each_job_end(instance, plan, [&](const Job& job, Time end) {
    const Time counted_from = is_tardiness ? job.due.value_or(end) : job.release;
    const Time weight = std::llround(job.weight * weight_scale);
    if (weight == 0 || end <= counted_from) return;
    if (end > counted_from + (kMaxTotalTime - sum) / weight)
      throw InputError(fmt::format("job {}: the {} adds up to more than the limit of {}", job.label,
                                   is_tardiness ? "tardiness" : "flow-time", kMaxTotalTime));
    sum += weight * (end - counted_from);
  });
  return sum;
}

Time overrun_of(const Instance& instance, const Plan& plan) {
  Time sum = 0;
  for_each_job_end(instance, plan, [&](const Job& job, Time end) {
    if (!job.deadline || end <= *job.deadline) return;
    sum = end > *job.deadline + (kNoBound - sum) ? kNoBound : sum + (end - *job.deadline);
  });
  return sum;
}

}  // namespace blockshop

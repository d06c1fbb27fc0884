#include "report/shown_plan.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "report/critical_path.hpp"

namespace blockshop::gantt {

ShownPlan::ShownPlan(const Instance& instance, const Plan& plan, const PlanFacts& facts)
    : instance(instance),
      shop(instance.shop()),
      plan(plan),
      facts(facts),
      makespan(plan.makespan()),
      text(shop),
      placements(placements_of(instance, plan)),
      waits(waits_of(instance, plan, placements)),
      outcomes(job_outcomes(instance, plan)),
      uses(machine_use(instance, plan, placements)),
      bottleneck(blockshop::bottleneck(uses)) {
  for (int job = 0; job < std::ssize(shop.jobs); ++job) {
    if (shop.jobs[job].due) ++jobs_with_due;
    if (outcomes[job].lateness > 0) late_jobs.push_back(job);
  }
  std::ranges::stable_sort(late_jobs, std::greater(), [&](int job) { return outcomes[job].lateness; });
  if (facts.objective.value_or(Objective::makespan) == Objective::makespan)
    path = critical_path(instance, plan);
}

std::string_view ShownPlan::step_name(int operation) const {
  const std::vector<std::string>& names = shop.jobs[placements[operation].job].step_names;
  return names.empty() ? std::string_view() : names[placements[operation].step];
}

bool ShownPlan::occurs(Use use) const {
  return std::ranges::any_of(uses, [&](const MachineUse& machine) { return machine.shares.at(use) > 0; });
}

// The running total is rounded, instead of each share, so that the sum stays 100.
std::array<long, kUseNames.size()> percentages(const Shares& shares) {
  std::array<long, kUseNames.size()> whole{};
  double total = 0;
  for (std::size_t use = 0; use < shares.size(); ++use) {
    const long before = std::lround(100 * total);
    total += shares.at(use);
    whole.at(use) = std::lround(100 * total) - before;
  }
  return whole;
}

}  // namespace blockshop::gantt

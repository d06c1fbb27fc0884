#include "blockshop/instance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "blockshop/error.hpp"
#include "model/limits.hpp"

namespace blockshop {
namespace {

std::vector<Job> numbered_jobs(const std::vector<std::vector<Step>>& routes) {
  std::vector<Job> jobs;
  jobs.reserve(routes.size());
  for (const auto& route : routes) jobs.push_back({std::to_string(jobs.size()), route});
  return jobs;
}

std::vector<std::string> numbered_machines(const std::vector<std::vector<Step>>& routes) {
  int highest = -1;
  for (const auto& route : routes)
    for (const Step& step : route) highest = std::max(highest, step.machine);
  if (highest >= kMaxMachines)
    throw InputError(fmt::format("machine {} is past the limit of {} machines", highest, kMaxMachines));
  std::vector<std::string> machines;
  for (int machine = 0; machine <= highest; ++machine) machines.push_back(std::to_string(machine));
  return machines;
}

void require_distinct_labels(const std::vector<Job>& jobs, const std::vector<std::string>& machines) {
  std::unordered_set<std::string_view> seen;
  for (const Job& job : jobs)
    if (!seen.insert(job.label).second) throw InputError(fmt::format("two jobs are called '{}'", job.label));
  seen.clear();
  for (const std::string& label : machines)
    if (!seen.insert(label).second) throw InputError(fmt::format("two machines are called '{}'", label));
}

}  // namespace

Instance::Instance(const std::vector<std::vector<Step>>& routes)
    : Instance(numbered_jobs(routes), numbered_machines(routes)) {}

Instance::Instance(std::vector<Job> jobs, std::vector<std::string> machines, int decimals, std::string name)
    : jobs_(std::move(jobs)), machines_(std::move(machines)), decimals_(decimals), name_(std::move(name)) {
  if (jobs_.empty()) throw InputError("the shop has no jobs");
  if (decimals < 0 || decimals > kMaxDecimals)
    throw InputError(fmt::format("durations may have 0 to {} decimals, not {}", kMaxDecimals, decimals));
  if (machines_.size() > kMaxMachines)
    throw InputError(fmt::format("the shop is past the limit of {} machines", kMaxMachines));
  Time total = 0;
  for (const Job& job : jobs_) {
    if (job.steps.empty()) throw InputError(fmt::format("job {} has no steps", job.label));
    for (std::size_t index = 0; index < job.steps.size(); ++index) {
      const Step& step = job.steps[index];
      if (step.machine < 0 || step.machine >= std::ssize(machines_))
        throw InputError(
            fmt::format("job {} step {}: there is no machine {}", job.label, index, step.machine));
      if (step.duration < 0)
        throw InputError(fmt::format("job {} step {}: the duration is negative", job.label, index));
      if (step.duration > kMaxTotalTime - total)
        throw InputError(
            fmt::format("job {} step {}: the durations add up to more than the limit of {} ticks", job.label,
                        index, kMaxTotalTime));
      total += step.duration;
      if (++operations_ > kMaxOperations)
        throw InputError(fmt::format("the shop is past the limit of {} operations", kMaxOperations));
    }
  }
  require_distinct_labels(jobs_, machines_);
}

}  // namespace blockshop

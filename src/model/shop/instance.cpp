#include "blockshop/instance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "model/shop/fault.hpp"
#include "model/shop/limits.hpp"
#include "model/shop/shop_checks.hpp"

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

template <typename Item>
void require_distinct_labels(const std::vector<Item>& items, std::string_view what) {
  std::unordered_set<std::string_view> seen;
  for (const Item& item : items)
    if (!seen.insert(item.label).second)
      throw_fault({.job = what == "jobs" ? item.label : "", .machine = what == "machines" ? item.label : ""},
                  fmt::format("two {} are called '{}'", what, item.label), "name");
}

std::vector<Job> with_copies_spelt_out(std::vector<Job> stated) {
  if (std::ranges::all_of(stated, [](const Job& job) { return job.copies == 1; })) return stated;
  std::vector<Job> jobs;
  for (Job& job : stated) {
    const int copies = std::exchange(job.copies, 1);
    if (copies > 1 && job.family.empty()) job.family = job.label;
    for (int copy = 1; copy <= copies; ++copy) {
      jobs.push_back(job);
      if (copies > 1) jobs.back().label += fmt::format("#{}", copy);
    }
  }
  return jobs;
}

/// Down times that only touch stay apart: a step of no length may come between them.
std::vector<DownTime> merged(std::vector<DownTime> stated) {
  std::ranges::sort(stated, {}, &DownTime::from);
  std::vector<DownTime> times;
  for (const DownTime& down : stated) {
    if (!times.empty() && down.from < times.back().to) {
      times.back().to = std::max(times.back().to, down.to);
    } else {
      times.push_back(down);
    }
  }
  return times;
}

}  // namespace

Instance::Instance(const std::vector<std::vector<Step>>& routes)
    : Instance(numbered_jobs(routes), numbered_machines(routes)) {}

Instance::Instance(std::vector<Job> jobs, std::vector<std::string> machines, int decimals, std::string name)
    : shop_{.jobs = std::move(jobs), .decimals = decimals, .name = std::move(name)} {
  shop_.machines.reserve(machines.size());
  for (std::string& label : machines) shop_.machines.push_back({std::move(label)});
  complete();
}

void Instance::complete() {
  require_sound(shop_);
  shop_.jobs = with_copies_spelt_out(std::move(shop_.jobs));
  require_distinct_labels(shop_.jobs, "jobs");
  require_distinct_labels(shop_.machines, "machines");
  require_distinct_labels(shop_.stores, "stores");
  for (Machine& machine : shop_.machines) {
    machine.down = merged(std::move(machine.down));
    machine_labels_.push_back(machine.label);
  }
  for (const Job& job : shop_.jobs) {
    operations_ += static_cast<int>(job.steps.size());
    weight_decimals_ = std::max(weight_decimals_, decimals_of_weight(job.weight));
  }
}

}  // namespace blockshop

#include "io/shops/rules_in_use.hpp"

#include <algorithm>

namespace blockshop {

std::vector<std::string_view> rules_in_use(const Shop& shop) {
  std::vector<std::string_view> rules;
  const auto of_jobs = [&](std::string_view name, auto uses) {
    if (std::ranges::any_of(shop.jobs, uses)) rules.push_back(name);
  };
  const auto of_steps = [&](std::string_view name, auto uses) {
    of_jobs(name, [&](const Job& job) { return std::ranges::any_of(job.steps, uses); });
  };
  const auto of_machines = [&](std::string_view name, auto uses) {
    if (std::ranges::any_of(shop.machines, uses)) rules.push_back(name);
  };
  of_jobs("release", [](const Job& job) { return job.release > 0; });
  of_jobs("due", [](const Job& job) { return job.due.has_value(); });
  of_jobs("deadline", [](const Job& job) { return job.deadline.has_value(); });
  of_jobs("weight", [](const Job& job) { return job.weight != 1; });
  of_steps("max_wait", [](const Step& step) { return step.max_wait.has_value(); });
  of_steps("setup", [](const Step& step) {
    return step.setup > 0 ||
           std::ranges::any_of(step.alternatives, [](const Option& option) { return option.setup > 0; });
  });
  of_machines("clearance", [](const Machine& machine) { return machine.clearance > 0; });
  of_machines("changeovers", [](const Machine& machine) { return !machine.changeovers.empty(); });
  of_machines("down", [](const Machine& machine) { return !machine.down.empty(); });
  of_machines("count", [](const Machine& machine) { return machine.count > 1; });
  of_steps("options", [](const Step& step) { return step.options() > 1; });
  of_machines("buffer", [](const Machine& machine) { return machine.buffer > 0; });
  of_machines("stores", [](const Machine& machine) { return machine.store.has_value(); });
  return rules;
}

}  // namespace blockshop

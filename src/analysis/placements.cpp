#include "analysis/placements.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <string_view>
#include <tuple>

#include "blockshop/error.hpp"

namespace blockshop {
namespace {

class SetupTimes {
 public:
  explicit SetupTimes(const Shop& shop) : jobs_(shop.jobs) {
    for (int machine = 0; machine < std::ssize(shop.machines); ++machine)
      for (const Changeover& listed : shop.machines[machine].changeovers)
        listed_[{machine, listed.from, listed.to}] = listed.time;
  }

  Time between(const Placement& before, const Placement& after, Time own_setup) const {
    if (family(before) == family(after)) return 0;
    const auto found = listed_.find({after.machine, family(before), family(after)});
    return found == listed_.end() ? own_setup : found->second;
  }

 private:
  std::string_view family(const Placement& placement) const {
    const Job& job = jobs_[placement.job];
    return job.family.empty() ? job.label : job.family;
  }

  const std::vector<Job>& jobs_;
  std::map<std::tuple<int, std::string_view, std::string_view>, Time> listed_;
};

void link_neighbours(const Plan& plan, std::vector<Placement>& placements) {
  std::vector<int> order(placements.size());
  std::iota(order.begin(), order.end(), 0);
  const bool has_turns = plan.turns.size() == placements.size();
  std::ranges::sort(order, {}, [&](int at) {
    return std::tuple(placements[at].machine, placements[at].unit, plan.operations[at].start,
                      plan.operations[at].leave, has_turns ? plan.turns[at] : 0, at);
  });
  for (std::size_t position = 1; position < order.size(); ++position) {
    Placement& before = placements[order[position - 1]];
    Placement& after = placements[order[position]];
    if (before.machine != after.machine || before.unit != after.unit) continue;
    before.after = order[position];
    after.before = order[position - 1];
  }
}

}  // namespace

void require_complete(const Instance& instance, const Plan& plan) {
  if (std::ssize(plan.operations) != instance.operations())
    throw InputError(fmt::format("the plan has {} operations, but the instance has {}",
                                 plan.operations.size(), instance.operations()));
  const Timing* timing = plan.operations.data();
  for (const Job& job : instance.jobs())
    for (std::size_t step = 0; step < job.steps.size(); ++step, ++timing)
      if (timing->start == Timing::kUnplanned || timing->option < 0 ||
          timing->option >= job.steps[step].options())
        throw InputError(
            fmt::format("the plan does not put job {} step {} on one of its machines", job.label, step));
}

std::vector<Placement> placements_of(const Instance& instance, const Plan& plan) {
  std::vector<Placement> placements;
  placements.reserve(plan.operations.size());
  for (int job = 0; job < std::ssize(instance.jobs()); ++job) {
    const std::vector<Step>& steps = instance.jobs()[job].steps;
    for (int step = 0; step < std::ssize(steps); ++step) {
      const Timing& timing = plan.operations[placements.size()];
      const Option option = steps[step].option(timing.option);
      placements.push_back(
          {.job = job, .step = step, .machine = option.machine, .unit = timing.unit, .setup = option.setup});
    }
  }
  link_neighbours(plan, placements);
  const SetupTimes setups(instance.shop());
  for (std::size_t at = 0; at < placements.size(); ++at) {
    Placement& placement = placements[at];
    if (placement.before == Placement::kNone) continue;
    // The gap is cut to the time that the plan leaves for it. That is none within a stay, and may be none
    // between steps of no length, whose true order is not known here.
    const Time room = std::max<Time>(0, plan.operations[at].start - plan.operations[placement.before].leave);
    placement.clearance = std::min(room, instance.shop().machines[placement.machine].clearance);
    placement.setup = std::min(room - placement.clearance,
                               setups.between(placements[placement.before], placement, placement.setup));
  }
  return placements;
}

int buffer_of(const Shop& shop, int machine) {
  const std::optional<int> store = shop.machines[machine].store;
  return store ? static_cast<int>(shop.machines.size()) + *store : machine;
}

std::vector<Wait> waits_of(const Instance& instance, const Plan& plan,
                           const std::vector<Placement>& placements) {
  std::vector<Wait> waits;
  for (int at = 1; at < std::ssize(placements); ++at) {
    const Time from = plan.operations[at - 1].leave, to = plan.operations[at].start;
    if (placements[at].step > 0 && from < to)
      waits.push_back({at, buffer_of(instance.shop(), placements[at].machine), from, to});
  }
  return waits;
}

std::vector<JobOutcome> job_outcomes(const Instance& instance, const Plan& plan) {
  std::vector<JobOutcome> outcomes;
  outcomes.reserve(instance.jobs().size());
  std::size_t first = 0;
  for (const Job& job : instance.jobs()) {
    const Time end = plan.operations[first + job.steps.size() - 1].end;
    outcomes.push_back({plan.operations[first].start, end, std::max<Time>(0, end - job.due.value_or(end))});
    first += job.steps.size();
  }
  return outcomes;
}

}  // namespace blockshop

#include "analysis/machine_use.hpp"

#include <algorithm>
#include <numeric>

namespace blockshop {
namespace {

using UseTimes = std::array<Time, kUseNames.size()>;

Time down_within(const Machine& machine, Time from, Time to) {
  Time total = 0;
  for (auto down = std::ranges::upper_bound(machine.down, from, {}, &DownTime::to);
       down != machine.down.end() && down->from < to; ++down)
    total += std::min(to, down->to) - std::max(from, down->from);
  return total;
}

Shares shares_of(UseTimes times, Time span) {
  times[kIdle] = span - std::reduce(times.begin(), times.end());
  Shares shares{};
  std::ranges::transform(times, shares.begin(),
                         [&](Time time) { return static_cast<double>(time) / static_cast<double>(span); });
  return shares;
}

}  // namespace

std::vector<MachineUse> machine_use(const Instance& instance, const Plan& plan,
                                    const std::vector<Placement>& placements) {
  const std::vector<Machine>& machines = instance.shop().machines;
  const Time makespan = plan.makespan();
  const Time span = std::max<Time>(makespan, 1);
  std::vector<UseTimes> unused(machines.size());
  for (std::size_t machine = 0; machine < machines.size(); ++machine)
    unused[machine][kDown] = down_within(machines[machine], 0, makespan);

  std::vector<MachineUse> uses(machines.size());
  for (int first = 0; first < std::ssize(placements); ++first) {
    if (placements[first].before != Placement::kNone) continue;
    const int machine = placements[first].machine;
    UseTimes times = unused[machine];
    const auto set_up = [&](Time from, Time length) {
      times[kSettingUp] += length - down_within(machines[machine], from, from + length);
    };
    Time free_since = 0;
    for (int at = first; at != Placement::kNone; at = placements[at].after) {
      const auto& [start, end, leave] = plan.operations[at];
      set_up(free_since, placements[at].clearance);
      set_up(start - placements[at].setup, placements[at].setup);
      times[kWorking] += end - start;
      times[kBlocked] += leave - end;
      free_since = leave;
    }
    uses[machine].units.push_back({placements[first].unit, first, shares_of(times, span)});
  }

  for (std::size_t machine = 0; machine < machines.size(); ++machine) {
    MachineUse& use = uses[machine];
    std::ranges::sort(use.units, {}, &UnitUse::unit);
    use.spare_shares = shares_of(unused[machine], span);
    const double count = machines[machine].count;
    for (std::size_t part = 0; part < use.shares.size(); ++part) {
      double sum = use.spare_shares[part] * (count - static_cast<double>(use.units.size()));
      for (const UnitUse& unit : use.units) sum += unit.shares[part];
      use.shares[part] = sum / count;
    }
  }
  return uses;
}

int bottleneck(const std::vector<MachineUse>& uses) {
  const auto load = [](const MachineUse& use) { return use.shares[kWorking] + use.shares[kSettingUp]; };
  return static_cast<int>(std::ranges::max_element(uses, {}, load) - uses.begin());
}

}  // namespace blockshop

#pragma once

#include <array>
#include <vector>

#include "analysis/placements.hpp"

namespace blockshop {

/// What a machine does with its time. A clearance counts as set-up, and a set-up during a down time as down.
enum Use { kWorking, kSettingUp, kBlocked, kDown, kIdle };
inline constexpr std::array<const char*, 5> kUseNames = {"Working", "Set-up", "Blocked", "Down", "Idle"};

/// The share of time for each Use. The shares add up to 1.
using Shares = std::array<double, kUseNames.size()>;

struct UnitUse {
  int unit = 0;
  int first = 0;  ///< The unit's first operation. Placement::after leads to the others.
  Shares shares{};
};

/// How a machine spends the time from 0 to the makespan.
struct MachineUse {
  Shares shares{};             ///< The shares of all its units together.
  Shares spare_shares{};       ///< The shares of a unit that the plan does not use.
  std::vector<UnitUse> units;  ///< The units that the plan uses, in order.
};

/// The use of each machine.
std::vector<MachineUse> machine_use(const Instance& instance, const Plan& plan,
                                    const std::vector<Placement>& placements);

/// The machine with the largest share of work and set-ups.
int bottleneck(const std::vector<MachineUse>& uses);

}  // namespace blockshop

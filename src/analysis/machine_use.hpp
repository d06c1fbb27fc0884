#pragma once

#include <array>
#include <vector>

#include "analysis/placements.hpp"

namespace blockshop {

/// What a machine does with its time. A clearance counts as set-up, and a set-up during a down time as down.
enum Use { kWorking, kSettingUp, kBlocked, kDown, kIdle };
inline constexpr std::array<const char*, 5> kUseNames = {"Working", "Set-up", "Blocked", "Down", "Idle"};

/// By Use. They add up to 1.
using Shares = std::array<double, kUseNames.size()>;

struct UnitUse {
  int unit = 0;
  int first = 0;  ///< Its first operation. Placement::after leads to the others.
  Shares shares{};
};

/// From time 0 to the makespan.
struct MachineUse {
  Shares shares{};             ///< Of all its units together.
  Shares spare_shares{};       ///< Of a unit that the plan does not use.
  std::vector<UnitUse> units;  ///< Those that it uses, in order.
};

/// By machine.
std::vector<MachineUse> machine_use(const Instance& instance, const Plan& plan,
                                    const std::vector<Placement>& placements);

/// The machine with the largest share of work and set-ups.
int bottleneck(const std::vector<MachineUse>& uses);

}  // namespace blockshop

#pragma once

#include <string_view>

#include "blockshop/plan.hpp"

namespace blockshop {

/// As the command line and plans spell it.
std::string_view name_of(Objective objective);

/// A job's part in a sum: weight * max(0, end - due). The weight counts 10^-Instance::weight_decimals().
struct Penalty {
  Time weight = 0;
  Time due = 0;

  constexpr Time at(Time end) const { return end > due ? weight * (end - due) : 0; }
  auto operator<=>(const Penalty&) const = default;
};

/// The weight is zero if the objective takes no notice of the job.
Penalty penalty_of(const Instance& instance, const Job& job, Objective objective);

}  // namespace blockshop

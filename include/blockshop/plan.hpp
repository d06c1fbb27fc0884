#pragma once

#include <optional>
#include <string>
#include <vector>

#include "blockshop/instance.hpp"

namespace blockshop {

struct Timing {
  Time start = 0;
  Time end = 0;    ///< Processing is over.
  Time leave = 0;  ///< The machine is free again.

  bool operator==(const Timing&) const = default;
};

struct Plan {
  std::vector<Timing> operations;  ///< Job by job, step by step, in the instance's order.
  /// Empty, or by operation: the order in which steps that start at one instant do so. It spares verify() a
  /// search, so solve() gives it where swaps are forbidden and a job passes a machine in no time.
  std::vector<int> turns;

  Time makespan() const;
  bool operator==(const Plan&) const = default;
};

/// Whether jobs that wait for each other's machines in a ring may all move at once.
enum class Swaps { allowed, forbidden };

/// The first violation in words, or nothing if the plan is valid. Throws InputError if that cannot be
/// decided, which takes a plan without `turns` in which very many jobs pass machines at one instant.
std::optional<std::string> verify(const Instance& instance, const Plan& plan, Swaps swaps = Swaps::allowed);

}  // namespace blockshop

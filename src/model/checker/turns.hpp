#pragma once

#include <optional>
#include <vector>

#include "blockshop/plan.hpp"

namespace blockshop {

/// A job goes from one machine to another, enters the shop or leaves it.
struct Move {
  static constexpr int kOutside = -1;

  int job;
  int from;
  int to;
  Time time;
  std::optional<int> suggested_turn;  ///< From Plan::turns. Leaving the shop needs none.
};

/// Job by job, in route order. The plan must have one timing per operation.
std::vector<Move> moves_of(const Instance& instance, const Plan& plan);

struct Turns {
  std::vector<int> turn;   ///< For each move, its position in a workable order.
  std::vector<int> stuck;  ///< If there is no such order: moves of one instant that cannot all be made.
};

/// Orders the moves of each instant so that each goes onto an empty machine, which is the no-swap rule.
/// Stays on one machine must not overlap in time. Throws InputError if the search is too long.
Turns take_turns(const std::vector<Move>& moves);

}  // namespace blockshop

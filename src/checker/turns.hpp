#pragma once

#include <vector>

#include "checker/stays.hpp"

namespace blockshop {

struct Turns {
  std::vector<int> turn;   ///< For each move, its position in an order without swaps.
  std::vector<int> stuck;  ///< If there is no such order: moves of one instant that cannot all be made.
};

/// Orders the moves of each instant so that each goes onto an empty unit or into a free place, which is the
/// no-swap rule. A job needs no place in a buffer that it leaves with its next turn. Between instants, no
/// unit or buffer may be too full. Throws InputError if the search is too long.
Turns take_turns(const std::vector<Move>& moves, const Buffers& buffers = {});

/// The plan with the order that the checker found for its moves as Plan::turns. The plan must be valid
/// without swaps.
Plan with_turns(const Instance& instance, Plan plan);

}  // namespace blockshop

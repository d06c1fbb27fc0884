#pragma once

#include <optional>
#include <vector>

#include "blockshop/plan.hpp"

// Where a plan puts its jobs. These need a timing for each operation, with an option and a unit that exist.
// A job's steps from the first that is Timing::kUnplanned are left out.
namespace blockshop {

/// A job's time on one unit: a step, or several in a row between which it does not leave.
struct UnitStay {
  int job;
  int operation;  ///< Its first.
  int machine;
  int unit;
  Time setup;
  Time start;
  Time leave;
};

/// Job by job, in route order.
std::vector<UnitStay> stays_of(const Instance& instance, const Plan& plan);

/// The places in which jobs can wait for the machine.
int places_before(const Shop& shop, int machine);

/// A job goes from one place to another, enters the shop or leaves it.
struct Move {
  static constexpr int kOutside = -1;

  int job;
  int from;
  int to;
  Time time;
  std::optional<int> suggested_turn;  ///< From Plan::turns, for a move onto a unit.
};

/// The places of moves: each machine's first unit has the machine's index. Each machine's own buffer follows,
/// then the stores, and then the other units that the plan uses.
struct Buffers {
  int first = 0;
  std::vector<int> places;

  bool contain(int place) const { return place >= first && place < first + std::ssize(places); }
};
Buffers buffers_of(const Shop& shop);

/// The place in which jobs wait for the machine.
int buffer_before(const Shop& shop, int machine);

/// Job by job, in route order. Between two stays a job moves to the second's buffer if that has places, even
/// if it leaves that at once. Before an unplanned step it waits for that step's option, or outside if that is
/// negative.
std::vector<Move> moves_of(const Instance& instance, const Plan& plan);

}  // namespace blockshop

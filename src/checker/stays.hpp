#pragma once

#include <optional>
#include <vector>

#include "blockshop/plan.hpp"

// Where a plan puts its jobs. The functions need a timing for each operation, with an option and a unit that
// exist. A job's steps from the first that is Timing::kUnplanned are left out.
namespace blockshop {

/// A job's time on one unit: a step, or several in a row between which it does not leave.
struct UnitStay {
  int job;
  int operation;  ///< The stay's first operation.
  int machine;
  int unit;
  Time setup;
  Time start;
  Time leave;
};

/// The plan's stays, job by job and in route order.
std::vector<UnitStay> stays_of(const Instance& instance, const Plan& plan);

/// The number of places in which jobs can wait for the machine.
int places_before(const Shop& shop, int machine);

/// A job goes from one location to another, enters the shop or leaves it. A location is a unit or a buffer.
/// Each machine's first unit has the machine's index. The machines' own buffers follow, then the stores, and
/// then the other units that the plan uses.
struct Move {
  static constexpr int kOutside = -1;

  int job;
  int from;
  int to;
  Time time;
  std::optional<int> suggested_turn;  ///< From Plan::turns, for a move onto a unit.
};

/// The locations from `first` on that are buffers or stores, with the number of places in each.
struct Buffers {
  int first = 0;
  std::vector<int> places;

  bool contain(int location) const { return location >= first && location < first + std::ssize(places); }
};
Buffers buffers_of(const Shop& shop);

/// The location in which jobs wait for the machine.
int buffer_before(const Shop& shop, int machine);

/// The plan's moves, job by job and in route order. Between two stays a job passes the second machine's
/// buffer if there is one, even if it does not wait. Before an unplanned step the job goes to the buffer of
/// that step's option, or outside if the option is negative.
std::vector<Move> moves_of(const Instance& instance, const Plan& plan);

}  // namespace blockshop

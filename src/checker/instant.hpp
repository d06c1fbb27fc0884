#pragma once

#include <set>
#include <span>
#include <vector>

#include "checker/stays.hpp"

namespace blockshop {

/// Finds an order for the moves of one instant in which no job needs a swap. A mover is a job that has such
/// moves.
///
/// Zero durations let a job pass several machines in an instant, and then finding an order is NP-hard. So the
/// plan's own order is tried first. If that fails, each job goes on to a location where it hinders no other,
/// which can never hurt. The remaining moves are searched depth first.
class Instant {
 public:
  Instant(const std::vector<Move>& moves, const Buffers& buffers, int locations);

  /// Whether the moves of `group`, a list of ascending indices, have an order. Groups must come in the order
  /// of time, since jobs stay in buffers between them. On failure, order() holds the moves that were safe.
  bool arrange(std::span<const int> group);

  std::vector<int> order() const;

 private:
  struct Location {
    int room = 1;
    bool is_buffer = false;
    int held = 0;
    int demand = 0;      ///< The moves to here that are still to be made.
    int own_demand = 0;  ///< The part of `demand` that is from the job in walk_safely().
    int wanted_by = -1;  ///< One of the movers that come here.
    int holder = -1;     ///< The mover on a unit. Only follow_suggestions() keeps it up to date.
  };
  struct Made {
    int mover;
    int move;
  };

  Location& from(int move) { return locations_[moves_[move].from + 1]; }
  Location& to(int move) { return locations_[moves_[move].to + 1]; }
  int movers() const { return static_cast<int>(next_.size()); }
  int moves_left(int mover) const { return end_[mover] - next_[mover]; }
  bool is_done() const { return order_.size() == wanted_; }
  bool can_enter_buffer(int mover);

  void advance(int mover);
  void retreat_to(std::size_t length);

  bool follow_suggestions();
  bool walk_safely(int mover);
  bool clear_queue(int mover);
  bool turn_ring(int mover, std::vector<bool>& tried);
  void make_safe_moves();
  bool fill_buffers_greedily();
  int moves_to_try(int mover);
  bool search(int depth);

  const std::vector<Move>& moves_;
  std::vector<Location> locations_;  // location l is at l + 1, after the outside
  std::vector<int> next_;            // by mover: its next move
  std::vector<int> end_;
  std::vector<Made> order_;
  std::size_t wanted_ = 0;
  std::size_t work_left_;
  std::set<std::vector<int>> dead_ends_;
};

}  // namespace blockshop

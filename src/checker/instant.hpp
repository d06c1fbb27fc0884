#pragma once

#include <set>
#include <span>
#include <vector>

#include "checker/stays.hpp"

namespace blockshop {

/// Finds an order for moves of one instant.
///
/// Zero durations let a job pass several machines in an instant, and then finding an order is NP-hard. So the
/// plan's own order is tried first. Failing that, a walk that ends where it is in nobody's way can never
/// hurt, so those are made at once, and the rest is searched.
class Instant {
 public:
  Instant(const std::vector<Move>& moves, const Buffers& buffers, int places);

  /// `group` lists the moves in ascending order. Groups must come in the order of time, as jobs stay in
  /// buffers between them. On failure, order() is what could safely be made.
  bool arrange(std::span<const int> group);

  std::vector<int> order() const;

 private:
  struct Place {
    int room = 1;
    bool is_buffer = false;
    int held = 0;
    int demand = 0;      ///< The moves to it that are still to be made.
    int own_demand = 0;  ///< The same for one job.
    int wanted_by = -1;  ///< One of the movers that go there.
    int holder = -1;     ///< Of a unit, while suggestions are followed.
  };
  struct Made {
    int mover;
    int move;
  };

  Place& from(int move) { return places_[moves_[move].from + 1]; }
  Place& to(int move) { return places_[moves_[move].to + 1]; }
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
  std::vector<Place> places_;  // the outside first
  std::vector<int> next_;      // by mover: its next move
  std::vector<int> end_;
  std::vector<Made> order_;
  std::size_t wanted_ = 0;
  std::size_t work_left_;
  std::set<std::vector<int>> dead_ends_;
};

}  // namespace blockshop

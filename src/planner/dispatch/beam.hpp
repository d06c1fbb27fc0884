#pragma once

#include <optional>

#include "planner/dispatch/moves.hpp"
#include "planner/dispatch/score.hpp"
#include "planner/history.hpp"
#include "planner/shortlist.hpp"
#include "support/effort.hpp"

namespace blockshop::dispatch {

/// What a beam takes over from a plan: all that starts before `cut`.
struct Beginning {
  Orders orders;
  std::vector<Time> times;
  Time cut = 0;
};

/// The graph's past, or nothing.
Beginning beginning_of(const Graph& graph);

/// A beam in order of time under every rule. A level is the states in which equally many steps have started.
///
/// It never closes a deadlock. A state that passes a limit stays in the beam at a high price, so its orders may be
/// late or break a rule.
class Beam {
 public:
  /// The shop must outlive it.
  Beam(const Shop& shop, const Weights& weights, Beginning beginning, int width);
  Beam(const Beam&) = delete;
  Beam& operator=(const Beam&) = delete;

  static int max_width(const Shop& shop, std::size_t bytes);

  /// Works for about `budget`, or until it is done.
  Effort advance(Effort budget);
  /// Takes effect at the next level.
  void set_width(int width) { width_ = width; }

  bool done() const { return levels_left_ == 0 || has_died_; }
  /// No state had a move left. orders() then lacks some steps.
  bool has_died() const { return has_died_; }
  int levels_left() const { return levels_left_; }

  /// These are of the best state.
  Orders orders() const;
  float now() const { return best().now; }
  /// Compares runs: the value, in the shop's weights, and a price for each limit passed and each level not reached.
  double result() const;

 private:
  Effort expand(int parent);
  Effort finish_level();
  const Totals& best() const { return best_; }

  const Shop& shop_;
  Scorer scorer_;
  Moves moves_;
  float window_;
  int width_;
  Effort effort_per_child_;
  Orders kept_;
  Floors level_;
  Floors next_level_;
  Floors child_;
  int levels_left_;
  int expanded_ = 0;
  bool has_died_ = false;
  Totals best_;
  std::vector<Move> offered_;
  std::vector<Placement> placements_;  // of those
  std::vector<std::pair<int, int>> made_;
  planner::Shortlist shortlist_;
  planner::History history_;
};

}  // namespace blockshop::dispatch

#pragma once

#include "planner/dispatch/expansion.hpp"
#include "planner/dispatch/network.hpp"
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
/// It never closes a deadlock. A state that passes a limit stays in the beam at a high price, so its orders
/// may be late or break a rule.
class Beam {
 public:
  /// A state's parent in the level before, and which of its children it is.
  struct Origin {
    int parent;
    int child;  ///< kNone for a state that was ahead of its level, or had only moves that were passed over.
  };

  /// The shop and the network must outlive it.
  Beam(const Shop& shop, const beam::Network& network, Beginning beginning, int width);

  static int max_width(const Shop& shop, std::size_t bytes);

  /// Works for about `budget`, or until it is done.
  Effort advance(Effort budget);

  bool done() const { return levels_left_ == 0 || has_died_; }
  /// No state had a move left. orders() then lacks some steps.
  bool has_died() const { return has_died_; }

  /// These are of the best state.
  Orders orders() const;
  float now() const { return best_.now; }

  // For training.
  /// Goes on from this state alone. orders() then means nothing.
  void restart(const Floor& floor, int levels_left);
  void advance_level();
  int levels_left() const { return levels_left_; }
  const Stages& stages() const { return stages_; }
  Floors& level() { return level_; }
  const std::vector<Origin>& origins() const { return origins_; }
  /// Infinite if the level holds only states that are ahead. At the end it is scaled_result().
  double best_score() const { return offset_ + best_.score; }

 private:
  struct Offer {
    Move move;
    int child;
  };

  void begin_level();
  Effort expand(int parent);
  bool offer_children(const Floor& floor, int parent, bool passed_over, Effort& effort);
  Effort finish_level();

  const Shop& shop_;
  const beam::Network& network_;
  Stages stages_;
  beam::StageWeights weights_{};
  Expansion expansion_;
  int width_;
  Effort effort_per_state_;
  Orders kept_;
  Floors level_;
  Floors next_level_;
  Floors child_;
  int levels_left_;
  int expanded_ = 0;
  bool has_died_ = false;
  Totals best_;
  double offset_ = 0;  // of the level's scores, which keeps them small
  std::vector<Offer> offers_;
  std::vector<Placement> placements_;  // of those
  std::vector<Origin> origins_;
  std::vector<std::pair<int, int>> made_;
  planner::Shortlist shortlist_;
  planner::History history_;
};

}  // namespace blockshop::dispatch

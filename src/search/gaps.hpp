#pragma once

#include <vector>

#include "model/graph/graph.hpp"

namespace blockshop {

/// A gap holds only between neighbours on a unit, and a stay in between may shorten it. These are the least
/// gaps, which hold whichever stays come between. They take memory in proportion to Graph::arcs().
class LeastGaps {
 public:
  /// The graph must outlive it.
  explicit LeastGaps(const Graph& graph);

  /// From when a stay leaves until a later one on its unit may start.
  Time between(int before, int after) const {
    const std::vector<Time>& table = tables_[graph_.stay(after).machine];
    if (table.empty()) return 0;
    const std::size_t size = graph_.stays_on(graph_.stay(after).machine).size();
    return table[graph_.stay(before).position * size + graph_.stay(after).position];
  }
  /// The gap that follows from selecting an order, or on parallel units a hand-over.
  Time once_selected(int before, int after) const {
    return graph_.is_parallel(graph_.stay(after).machine) ? graph_.gap(before, after)
                                                          : between(before, after);
  }
  /// The least gap between neighbours. It is less than Graph::gap() if the later stay may continue another.
  Time next_to(int before, int after) const;
  /// Whether no stay in between shortens the gap.
  bool is_exact(int before, int after) const { return between(before, after) >= graph_.gap(before, after); }
  /// The earliest start that set-ups allow.
  Time first_start(int stay) const { return first_starts_[stay]; }

 private:
  void fill(int machine);

  const Graph& graph_;
  std::vector<std::vector<Time>> tables_;  // by machine, if it has gaps
  std::vector<Time> first_starts_;
};

/// The least length of a stay in the tree. With swaps a wait of no length is the same as none.
inline Time least_length(const Graph& graph, int stay) {
  const bool is_real_wait = graph.choice_of(stay).is_wait() && graph.swaps() &&
                            graph.stay(stay).machine != graph.nowhere() && graph.is_optional(stay);
  return is_real_wait ? 1 : graph.stay(stay).duration;
}

/// What it means that `before` cannot hand its unit over to `after`: it leaves too late for the gap.
///
/// A hand-over also needs the stays to be in that order. Equal times do not settle that if swaps are
/// forbidden, or if neither stay takes time, so the lag then allows equal times.
inline Lag refusal_lag(const Graph& graph, int before, int after) {
  const Time gap = graph.gap(before, after);
  const bool may_tie = !graph.swaps() || least_length(graph, before) + least_length(graph, after) == 0;
  return {graph.start(after), graph.leave(before), gap == 0 && may_tie ? 0 : 1 - gap};
}

/// The length of the stay's lag between two events, or -kNoBound if it has none.
inline Time lag_length(const Graph& graph, int stay, int from, int to) {
  Time length = -kNoBound;
  for (const Lag& lag : graph.lags_of(stay))
    if (lag.from == from && lag.to == to) length = std::max(length, lag.length);
  return length;
}

}  // namespace blockshop

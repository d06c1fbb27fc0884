#pragma once

#include <vector>

#include "model/graph/graph.hpp"

namespace blockshop {

/// Gaps hold only between neighbours on a unit, and a stay in between may shorten them. These hold whoever
/// comes between. For graphs that have a tree.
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
  /// The same for neighbours. It is less than Graph::gap() if the later stay may continue another.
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
                            graph.stay(stay).machine != graph.no_store() && graph.is_optional(stay);
  return is_real_wait ? 1 : graph.stay(stay).duration;
}

/// Where one stay cannot hand over to another, it leaves at least this long after the other starts.
///
/// A hand-over also needs the stays to be in that order, which times do not settle if swaps are forbidden, or
/// if neither stay takes time.
inline Time overlap(const Graph& graph, int before, int after) {
  const Time gap = graph.gap(before, after);
  const bool may_tie = !graph.swaps() || least_length(graph, before) + least_length(graph, after) == 0;
  return gap == 0 && may_tie ? 0 : 1 - gap;
}

}  // namespace blockshop

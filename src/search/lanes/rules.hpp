#pragma once

#include <array>
#include <vector>

#include "search/gaps.hpp"
#include "search/lanes/layout.hpp"

namespace blockshop {

/// A graph's rules as a sweep reads them, with no time above the horizon.
///
/// Tails count back from a horizon that never changes, since dates tie them to the clock. With time reversed
/// they are heads, so much of this comes in two directions: forwards first.
class LaneRules {
 public:
  /// A stay, and another on its machine.
  struct Pair {
    std::array<Time, 2> gap;      ///< If the other comes before it in that direction.
    std::array<Time, 2> overlap;  ///< In a pool, if it cannot hand over to the other in that direction.
  };

  struct RuledStay {
    Time length = 0;
    Time limit = 0;
    std::vector<Pair> pairs;  ///< By place.
    /// By group, a bit for each stay whose order with this one binds it.
    std::vector<int> rivals;
    /// Likewise, in a pool: those that it cannot share a unit with if neither hands over to the other.
    std::vector<int> exact_rivals;
    std::vector<int>
        suited;  ///< For a wait that not every option of the next step can follow: those that can.
  };

  /// Every event of a plan is before `horizon`.
  LaneRules(const LaneLayout& layout, const LeastGaps& gaps, Time horizon);

  Time horizon() const { return horizon_; }
  /// Whether the sweep of a plain graph does all that this operation needs.
  bool is_plain(int operation) const;
  /// Filled in only where the operation is not plain.
  const RuledStay& stay(int stay) const { return stays_[stay]; }
  const std::vector<DownTime>& down(int machine, int direction) const { return down_[machine][direction]; }

 private:
  void add_pairs(int stay, const LeastGaps& gaps);
  void add_suited(int wait);

  const LaneLayout& layout_;
  const Graph& graph_;
  Time horizon_;
  std::vector<RuledStay> stays_;
  std::vector<std::array<std::vector<DownTime>, 2>> down_;
};

/// Some plan of the least value has every event before this time, if that value is below `bound`.
Time horizon_below(const Graph& graph, Time bound);

}  // namespace blockshop

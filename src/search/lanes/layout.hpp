#pragma once

#include <vector>

#include "model/graph/graph.hpp"
#include "search/bounding/shop.hpp"

namespace blockshop {

/// Where a batch keeps what.
///
/// A batch is a block of rows. A row is one vector, and holds one value for each node of the batch. There is
/// a row per head and per tail, ordered so that a machine's leave heads are neighbours, and so are its start
/// tails. A machine's positions form groups of up to 16, padded with positions that are never used. The
/// selection takes a row per stay and group: a bit is set if the stay at that position is before it, or hands
/// over to it. A parallel machine has as many rows again for the hand-overs that are refused.
///
/// An optional stay has heads and tails of its own, which hold if it is taken, and a row for whether it is.
class LaneLayout {
 public:
  /// With `may_be_single`, small machines get one closely fitting group. That is for narrow lanes, where
  /// proofs are within reach.
  LaneLayout(const Graph& graph, bool may_be_single);

  const Graph& graph() const { return graph_; }
  const std::vector<MachineRows>& machines() const { return machines_; }
  const std::vector<EventRows>& events() const { return events_; }
  int rows() const { return rows_; }
  int group() const { return group_; }
  int groups() const { return groups_; }
  bool is_single() const { return is_single_; }

  const StayRows& rows_of(int stay) const { return stay_rows_[stay]; }
  /// These two are for decisions about a pair.
  int row_of(Decision decision) const {
    return stay_rows_[decision.first].row_of(decision.kind, stay_rows_[decision.second]);
  }
  int bit_of(Decision decision) const { return stay_rows_[decision.first].bit; }

 private:
  void choose_group(bool may_be_single);

  const Graph& graph_;
  int group_ = 0;
  bool is_single_ = false;
  std::vector<MachineRows> machines_;
  std::vector<StayRows> stay_rows_;
  std::vector<EventRows> events_;
  int rows_ = 0;
  int groups_ = 0;
};

}  // namespace blockshop

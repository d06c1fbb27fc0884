#pragma once

#include <span>
#include <vector>

#include "model/graph.hpp"
#include "model/subtree.hpp"

namespace blockshop {

/// Where a batch keeps what.
///
/// A batch is a block of rows. A row is one vector, and holds one value for each node of the batch. There is
/// a row per head and per tail, ordered so that a machine's leave heads are neighbours, and so are its start
/// tails. A machine's places form groups of up to 16, padded with places that are never used. The selection
/// takes a row per stay and group: a bit is set if the stay at that place is before it, or hands over to it.
/// A pool has as many rows again for the hand-overs that are refused.
///
/// An optional stay has heads and tails of its own, which hold if it is taken, and a row for whether it is.
class LaneLayout {
 public:
  /// One machine's rows, each for place 0. The selection's rows for group g are `g * places` further on.
  struct Machine {
    int stays = 0;
    int places = 0;
    int leave_heads = 0;
    int start_tails = 0;
    int before = 0;
    int first_group = 0;  ///< Counts the groups of all earlier machines.
    int refused = 0;
    int taken = 0;  ///< A row for each group, with a bit for each stay that is taken. Not in a plain graph.
  };

  struct StayRows {
    int start_head;
    int leave_head;
    int start_tail;
    int leave_tail;
    int option;  ///< Holds kDropped, kOpen or kTaken.
  };

  static constexpr int kMaxGroup = 16;
  static constexpr int kDropped = -1;
  static constexpr int kOpen = 0;
  static constexpr int kTaken = 1;

  LaneLayout(const Graph& graph, int group);

  /// Of these sizes of group, the one that makes a sweep shortest.
  static int best_group(const Graph& graph, std::span<const int> sizes);

  const Graph& graph() const { return graph_; }
  const std::vector<Machine>& machines() const { return machines_; }
  int rows() const { return rows_; }
  int group() const { return group_; }
  int groups() const { return groups_; }

  int head_row(int event) const { return head_rows_[event]; }
  int tail_row(int event) const { return tail_rows_[event]; }
  const StayRows& rows_of(int stay) const { return stay_rows_[stay]; }
  int taken_row(int stay) const {
    return machines_[graph_.stay(stay).machine].taken + roles_[stay].place / group_;
  }
  /// These two are for decisions about a pair.
  int row_of(Decision decision) const {
    const Role& first = roles_[decision.first];
    return (decision.kind == Decision::kNoHandover ? first.refused_rows : first.group_rows) +
           roles_[decision.second].place;
  }
  int bit_of(Decision decision) const { return roles_[decision.first].bit; }

 private:
  struct Role {
    int place;
    int group_rows;
    int refused_rows;
    int bit;
  };

  const Graph& graph_;
  int group_;
  std::vector<Machine> machines_;
  std::vector<Role> roles_;
  std::vector<StayRows> stay_rows_;
  std::vector<int> head_rows_;
  std::vector<int> tail_rows_;
  int rows_ = 0;
  int groups_ = 0;
};

}  // namespace blockshop

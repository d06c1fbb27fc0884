#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "model/graph/subtree.hpp"
#include "model/timing/event_network.hpp"
#include "model/timing/schedule.hpp"
#include "search/gaps.hpp"
#include "support/effort.hpp"

namespace blockshop {

/// Tells whether a node has selected a decision. It is never asked for kTake, which is the dropping of all
/// the choice's other stays, nor for the order of two stays of one job.
using Selection = std::function<bool(Decision)>;

/// The earliest times that a selection allows, under every rule. It takes time in proportion to
/// Graph::arcs(), however long the durations are.
class ExactHeads {
 public:
  /// Both must outlive it.
  ExactHeads(const Graph& graph, const LeastGaps& gaps) : graph_(graph), gaps_(gaps), network_(graph) {}

  /// Returns false if no plan agrees with the selection, as far as its times show. `floors` are heads that
  /// are known already, by event, or none.
  bool run(const Selection& is_selected, std::span<const Time> floors = {});

  const std::vector<Time>& heads() const { return heads_; }
  /// No plan of the selection is better.
  Time value() const;
  /// The choice's one stay that is not dropped, or kNone if there are several.
  int taken(int choice) const { return taken_[choice]; }
  bool is_taken(int stay) const { return taken_[graph_.stay(stay).choice] == stay; }
  bool is_possible(int stay) const { return is_possible_[stay]; }
  /// On a machine of one unit: a stay that may still come between the two, or kNone. Without `before`, one
  /// that may come before `after`.
  int stay_between(int before, int after, const Selection& is_selected) const;

 private:
  bool settle_options(const Selection& is_selected);
  void add_choice(int choice);
  void add_pair(int before, int after, const Selection& is_selected);
  int leave_of(int stay) const;

  const Graph& graph_;
  const LeastGaps& gaps_;
  EventNetwork network_;
  std::vector<bool> is_possible_;
  std::vector<int> taken_;
  std::vector<Time> heads_;
};

/// Of one run of ExactHeads.
inline Effort exact_effort(const Graph& graph) { return 8 * graph.arcs() + 30 * Effort{graph.events()}; }

/// For a plain graph: the plan of a selection without open pairs, or nothing if it has a forbidden cycle.
std::optional<Schedule> leaf_schedule(const Graph& graph, const Selection& is_selected);

}  // namespace blockshop

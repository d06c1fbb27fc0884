#pragma once

#include <functional>
#include <span>
#include <vector>

#include "model/graph/subtree.hpp"
#include "model/timing/plan_arcs.hpp"
#include "search/gaps.hpp"
#include "support/effort.hpp"

namespace blockshop {

/// Tells whether a node has selected a decision. It is never asked for kTake, which is the dropping of all
/// the choice's other stays, nor for the order of two stays of one job.
using Selection = std::function<bool(Decision)>;

/// On a machine of one unit: whether the selection, or the route of their one job, puts `a` before `b`.
inline bool precedes(const Graph& graph, const Selection& is_selected, int a, int b) {
  return graph.stay(a).job == graph.stay(b).job ? graph.start(a) < graph.start(b) : is_selected({a, b});
}

/// The earliest times that a selection allows, under all parts of the graph. It takes time in proportion to
/// Graph::arcs(), however long the durations are.
class ExactHeads {
 public:
  /// The graph and the gaps must outlive it.
  ExactHeads(const Graph& graph, const LeastGaps& gaps) : graph_(graph), gaps_(gaps), arcs_(graph) {}

  /// Returns false if no plan agrees with the selection, as far as its times show. `floors` are heads that
  /// are known already, by event, or none.
  bool run(const Selection& is_selected, std::span<const Time> floors = {});

  const std::vector<Time>& heads() const { return heads_; }
  /// No plan of the selection is better.
  Time value() const;
  /// The choice's one stay that is not dropped, or kNone if there are several.
  int taken(int choice) const { return taken_[choice]; }
  bool is_taken(int stay) const { return taken_[graph_.stay(stay).choice] == stay; }
  bool is_possible(int stay) const { return is_possible_[stay] != 0; }
  /// On a machine of one unit: a stay that may still come between the two, or kNone. Without `before`, one
  /// that may come before `after`.
  int stay_between(int before, int after, const Selection& is_selected) const;

 private:
  bool settle_options(const Selection& is_selected);
  void drop_unaccompanied(const Choice& first, const Choice& second);
  void add_shared_lags(const Choice& choice);
  void add_taken(int stay);
  void add_order(int before, int after, const Selection& is_selected);
  void add_handover(int before, int after, const Selection& is_selected);

  const Graph& graph_;
  const LeastGaps& gaps_;
  PlanArcs arcs_;
  std::vector<char> is_possible_;
  std::vector<int> taken_;
  std::vector<Time> heads_;
};

/// The effort of one run of ExactHeads.
inline Effort exact_effort(const Graph& graph) { return 8 * graph.arcs() + 30 * Effort{graph.events()}; }

}  // namespace blockshop

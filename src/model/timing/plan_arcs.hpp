#pragma once

#include <span>
#include <vector>

#include "model/timing/event_network.hpp"

namespace blockshop {

/// What it means for the stay `after` to follow `before` directly on a unit. The timer, ExactHeads, the
/// completion and the polisher all take it from here.
inline Lag order_lag(const Graph& graph, int before, int after) {
  return {graph.leave(before), graph.start(after), graph.gap(before, after), Graph::kNone, true};
}

/// By how much these times, by event, put the end of the lag too early. They keep it if that is not positive.
inline Time shortfall(const Lag& lag, std::span<const Time> times) {
  return times[lag.from] + lag.length - times[lag.to];
}

/// Turns stays and their orders into the arcs of an EventNetwork. The timer gives it a whole plan, and
/// ExactHeads as much of one as a node has decided. It keeps its memory from one use to the next.
class PlanArcs {
 public:
  /// The graph must outlive it.
  explicit PlanArcs(const Graph& graph);

  /// Starts with the lags that bind every plan. `taken` has each choice's stay, or kNone where that is not
  /// known, and must stay as it is until the network is solved.
  void begin(std::span<const int> taken);

  void add(const Lag& lag);
  /// For a stay that is taken: its duration, its lags and its machine's down times.
  void add_stay(int stay);
  /// `after` follows `before` directly on a unit, or is the first there if that is kNone.
  void add_order(int before, int after);
  /// The job leaves its unit between the stay and the one that it continues.
  void add_absence(int stay);

  bool is_taken(int stay) const { return stay != Graph::kNone && taken_[graph_.stay(stay).choice] == stay; }
  /// Whether the stay is known to continue another of its job without leaving the unit.
  bool keeps_unit(int stay) const {
    const int before = graph_.continued(stay);
    return is_taken(before) && moments_[graph_.leave(before)] == moments_[graph_.start(stay)];
  }

  /// See EventNetwork::solve().
  bool solve();
  EventNetwork& network() { return network_; }
  const EventNetwork& network() const { return network_; }

 private:
  const Graph& graph_;
  EventNetwork network_;
  std::span<const int> taken_;
  // By event: the last event of the same moment. A stay that is nowhere makes one moment of its two events,
  // and all arcs leave from the last, so that a job which goes straight on makes a single move.
  std::vector<int> moments_;
};

}  // namespace blockshop

#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "model/graph/graph.hpp"

namespace blockshop {

/// The earliest times of a graph's events under a set of arcs. It keeps its memory from one use to the next.
class EventNetwork {
 public:
  /// The graph must outlive it.
  explicit EventNetwork(const Graph& graph) : graph_(graph) {}

  /// Removes all arcs, and puts each event at Graph::earliest().
  void reset();
  void raise(int event, Time time) { times_[event] = std::max(times_[event], time); }
  /// `to` happens after `from`, and at least `length` later. A cycle of these is a swap.
  void add_arc(int from, int to, Time length) { append(from, {to, 0, length, kOrder}); }
  /// `to` is at least `length` later than `from`. That may be negative, and says nothing of their order.
  void add_lag(int from, int to, Time length) { append(from, {to, 0, length, kLag}); }
  /// The time between the two events meets none of the machine's down times.
  void keep_clear(int start, int leave, int machine) { append(leave, {start, 0, machine, kDown}); }

  /// Works out the times. Returns false if there is a cycle of positive length, or a swap that the graph
  /// forbids. It takes linear time without lags and down times, however long the durations are.
  bool solve();

  std::vector<Time>& times() { return times_; }
  /// After a success: each event comes after all that it waits for, swaps aside.
  const std::vector<int>& order() const { return order_; }
  /// After a failure: events of the cycle.
  const std::vector<int>& cycle() const { return cycle_; }

 private:
  enum Kind { kOrder, kLag, kDown };
  struct Arc {
    int to;
    int next;
    Time length;  // for kDown, the machine
    Kind kind;
  };

  void append(int from, Arc arc) {
    arc.next = std::exchange(first_arc_[from], static_cast<int>(arcs_.size()));
    has_lags_ |= arc.kind != kOrder;
    arcs_.push_back(arc);
  }
  Time reach(int from, const Arc& arc) const;
  bool put_in_order();
  bool follow_order();
  bool add_lags();
  bool settle_up_to(int newest);

  const Graph& graph_;
  std::vector<Time> times_;
  std::vector<int> first_arc_;
  std::vector<Arc> arcs_;
  bool has_lags_ = false;
  std::vector<int> order_;
  std::vector<int> positions_;  // by event: where it, or at first its ring, begins in order_
  std::vector<int> cycle_;
  std::vector<int> pending_;    // a heap of positions
  std::vector<int> raised_by_;  // by event: the event whose rise was passed on to it
  std::vector<int> rounds_;     // by event: the round of settle_up_to() that raised it, or 0 after a jump
  int round_ = 0;
};

/// The earliest start from `start` on, for a stay that cannot leave before `leave`.
inline Time start_clear_of(std::span<const DownTime> down, Time start, Time leave) {
  const auto next = std::ranges::lower_bound(down, leave, {}, &DownTime::from);
  return next == down.begin() ? start : std::max(start, std::prev(next)->to);
}

}  // namespace blockshop

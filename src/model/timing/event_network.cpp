#include "model/timing/event_network.hpp"

#include <functional>

#include "support/components.hpp"

namespace blockshop {

void EventNetwork::reset() {
  times_.resize(graph_.events());
  for (int event = 0; event < graph_.events(); ++event) times_[event] = graph_.earliest(event);
  first_arc_.assign(graph_.events(), Graph::kNone);
  arcs_.clear();
  cycle_.clear();
  has_lags_ = false;
}

bool EventNetwork::solve() { return put_in_order() && follow_order() && (!has_lags_ || add_lags()); }

Time EventNetwork::reach(int from, const Arc& arc) const {
  if (arc.kind != kDown) return times_[from] + arc.length;
  return start_clear_of(graph_.resource(static_cast<int>(arc.length)).down, 0, times_[from]);
}

bool EventNetwork::put_in_order() {
  const auto next_waiting = [&](int event, int& cursor) {
    int arc = cursor == 0 ? first_arc_[event] : arcs_[cursor - 1].next;
    while (arc != Graph::kNone && arcs_[arc].kind != kOrder) arc = arcs_[arc].next;
    if (arc == Graph::kNone) return Graph::kNone;
    cursor = arc + 1;
    return arcs_[arc].to;
  };
  order_.resize(graph_.events());
  positions_.resize(graph_.events());
  int position = graph_.events();
  return visit_components(graph_.events(), next_waiting, [&](std::span<const int> ring) {
    if (ring.size() > 1 && !graph_.swaps()) {
      cycle_.assign(ring.begin(), ring.end());
      return false;
    }
    position -= static_cast<int>(ring.size());
    std::ranges::copy(ring, order_.begin() + position);
    for (const int event : ring) positions_[event] = position;
    return true;
  });
}

// The events of a ring wait for each other, and happen at one instant.
bool EventNetwork::follow_order() {
  for (int first = 0, end = 0; first < graph_.events(); first = end) {
    Time time = 0;
    for (; end < graph_.events() && positions_[order_[end]] == first; ++end)
      time = std::max(time, times_[order_[end]]);
    for (int position = first; position < end; ++position) {
      times_[order_[position]] = time;
      for (int index = first_arc_[order_[position]]; index != Graph::kNone; index = arcs_[index].next) {
        const Arc& arc = arcs_[index];
        if (arc.kind != kOrder) continue;
        if (arc.length > 0 && positions_[arc.to] == first) {
          cycle_.assign(order_.begin() + first, order_.begin() + end);
          return false;
        }
        raise(arc.to, time + arc.length);
      }
    }
  }
  return true;
}

// Lags and down times can delay events that already have a time. So events are added one at a time, and each
// delay is passed on among those added so far. They are added in the order of time, since a delay that goes
// backwards then reaches few events.
bool EventNetwork::add_lags() {
  std::ranges::sort(order_, {}, [&](int event) { return std::pair(times_[event], positions_[event]); });
  for (int position = 0; position < graph_.events(); ++position) positions_[order_[position]] = position;
  raised_by_.resize(graph_.events());
  rounds_.assign(graph_.events(), 0);
  round_ = 0;
  for (int position = 0; position < graph_.events(); ++position)
    if (!settle_up_to(position)) return false;
  return true;
}

// The earlier events have no positive cycle. So there is one exactly if a rise that starts at the newest
// comes back to it by arcs alone, without a jump over a down time.
bool EventNetwork::settle_up_to(int newest) {
  const int source = order_[newest];
  pending_.assign(1, newest);
  while (!pending_.empty()) {
    std::ranges::pop_heap(pending_, std::greater{});
    const int from = order_[pending_.back()];
    pending_.pop_back();
    if (!pending_.empty() && order_[pending_.front()] == from) continue;
    if (from == source) rounds_[from] = ++round_;
    for (int index = first_arc_[from]; index != Graph::kNone; index = arcs_[index].next) {
      const Arc& arc = arcs_[index];
      const Time time = reach(from, arc);
      if (time <= times_[arc.to]) continue;
      times_[arc.to] = time;
      if (positions_[arc.to] > newest) continue;
      rounds_[arc.to] = arc.kind == kDown ? 0 : rounds_[from];
      raised_by_[arc.to] = from;
      if (arc.to == source && rounds_[source] == round_) {
        for (int event = from; event != source && std::ssize(cycle_) < newest; event = raised_by_[event])
          cycle_.push_back(event);
        cycle_.push_back(source);
        return false;
      }
      pending_.push_back(positions_[arc.to]);
      std::ranges::push_heap(pending_, std::greater{});
    }
  }
  return true;
}

}  // namespace blockshop

#include "search/node.hpp"

#include <algorithm>

namespace blockshop {
namespace {

/// Options can raise each other's heads in small steps for as long as the horizon allows. Stopping early only
/// weakens the bound.
constexpr int kMostRounds = 500;

}  // namespace

Node::Shared::Shared(const Graph& graph) : completion(graph), first_pairs(1) {
  for (int stay = 0; stay < graph.stays(); ++stay)
    first_pairs.push_back(first_pairs.back() + graph.stays_on(graph.stay(stay).machine).size());
}

Node::Node(const Graph& graph)
    : graph_(&graph),
      shared_(std::make_shared<Shared>(graph)),
      is_dropped_(graph.stays()),
      is_ordered_(graph.arcs()),
      is_refused_(graph.arcs()) {
  for (int event = 0; event < graph.events(); ++event)
    events_.push_back({graph.earliest(event), std::min(graph.latest(event), graph.horizon())});
  for (int stay = 0; stay < graph.stays(); ++stay)
    stays_.push_back({{shared_->completion.gaps().first_start(stay), graph.horizon()}, {0, graph.horizon()}});
}

bool Node::select(Decision decision, Time /*bound*/) {
  if (decision.kind != Decision::kTake) {
    deduce(decision);
    return true;
  }
  const Choice& choice = graph_->choice_of(decision.first);
  for (int other = choice.first_stay; other < choice.end_stay; ++other)
    if (other != decision.first) deduce({other, other, Decision::kDrop});
  return true;
}

void Node::deduce(Decision decision) {
  has_changed_ |= !is_selected(decision);
  if (decision.kind == Decision::kDrop) {
    is_dropped_[decision.first] = true;
  } else {
    (decision.kind == Decision::kNoHandover ? is_refused_
                                            : is_ordered_)[pair_of(decision.first, decision.second)] = true;
  }
}

bool Node::is_selected(Decision decision) const {
  if (decision.kind == Decision::kDrop) return is_dropped_[decision.first];
  return (decision.kind == Decision::kNoHandover ? is_refused_
                                                 : is_ordered_)[pair_of(decision.first, decision.second)];
}

bool Node::is_before(int first, int second) const {
  if (graph_->stay(first).job != graph_->stay(second).job) return is_ordered_[pair_of(first, second)];
  return graph_->start(first) < graph_->start(second);
}

Time Node::value() const {
  return graph_->value([&](int event) { return head(event); });
}

bool Node::settle(Time bound) {
  bound_ = bound;
  has_changed_ = true;
  for (int round = 0; round < kMostRounds && std::exchange(has_changed_, false); ++round) {
    effort_ += 3 * exact_effort(*graph_);
    if (!raise_heads_exactly() || value() >= bound) return false;
    limit_penalties();
    for (const Lag& lag : graph_->common_lags()) follow(lag, events_[lag.from], events_[lag.to]);
    for (int choice = graph_->choices() - 1; choice >= 0; --choice)
      if (!narrow_choice(graph_->choice(choice))) return false;
    if (std::ranges::any_of(events_, [](const Window& window) { return window.head > window.latest; }))
      return false;
    for (int machine = 0; machine < graph_->machines(); ++machine) select_forced(machine);
  }
  return value() < bound;
}

// Both keep a window within reach of the horizon, so that no sum of times can overflow.
void Node::raise(Window& window, Time head) {
  head = std::min(head, graph_->horizon() + 1);
  has_changed_ |= head > window.head;
  window.head = std::max(window.head, head);
}

void Node::lower(Window& window, Time latest) {
  latest = std::max<Time>(latest, -1);
  has_changed_ |= latest < window.latest;
  window.latest = std::min(window.latest, latest);
}

void Node::follow(const Lag& lag, Window& from, Window& to) {
  raise(to, from.head + lag.length);
  lower(from, to.latest - lag.length);
}

Node::Window& Node::window_with(int stay, int event) {
  if (event == graph_->start(stay)) return stays_[stay].start;
  return event == graph_->leave(stay) ? stays_[stay].leave : events_[event];
}

/// Only ExactHeads finds a cycle without climbing it to the horizon, and one of no length at all.
bool Node::raise_heads_exactly() {
  std::vector<Time> floors;
  floors.reserve(events_.size());
  for (const Window& window : events_) floors.push_back(window.head);
  ExactHeads& exact = shared_->completion.exact_heads();
  if (!exact.run(selection(), floors)) return false;
  for (int event = 0; event < graph_->events(); ++event) raise(events_[event], exact.heads()[event]);
  for (int stay = 0; stay < graph_->stays(); ++stay)
    if (!exact.is_possible(stay)) deduce({stay, stay, Decision::kDrop});
  return true;
}

/// A penalty may grow by no more than what all of them, at their heads, leave of the bound.
void Node::limit_penalties() {
  const Time left = bound_ - 1 - value();
  for (const Penalty& penalty : graph_->penalties()) {
    Window& window = events_[penalty.event];
    if (!graph_->is_sum()) {
      lower(window, bound_ - 1);
    } else if (penalty.weight > 0) {
      lower(window, std::max(penalty.due, window.head) + left / penalty.weight);
    }
  }
}

/// Drops the stays whose windows are empty, and gives the choice's events the widest window of the others.
/// Returns false if none is left.
bool Node::narrow_choice(const Choice& choice) {
  StayWindows widest{{kNoBound, -1}, {kNoBound, -1}};
  int any = Graph::kNone;
  for (int stay = choice.first_stay; stay < choice.end_stay; ++stay) {
    if (is_dropped_[stay]) continue;
    narrow_stay(stay);
    const auto [start, leave] = stays_[stay];
    if (start.head > start.latest || leave.head > leave.latest) {
      deduce({stay, stay, Decision::kDrop});
      continue;
    }
    any = stay;
    widest = {{std::min(widest.start.head, start.head), std::max(widest.start.latest, start.latest)},
              {std::min(widest.leave.head, leave.head), std::max(widest.leave.latest, leave.latest)}};
  }
  if (any == Graph::kNone) return false;
  raise(events_[choice.start], widest.start.head);
  lower(events_[choice.start], widest.start.latest);
  raise(events_[choice.leave], widest.leave.head);
  lower(events_[choice.leave], widest.leave.latest);
  for (const Lag& lag : graph_->lags_of(any)) narrow_far_events(choice, lag);
  return true;
}

/// Narrows the stay's own windows, by all that holds if it is taken.
void Node::narrow_stay(int index) {
  const Stay& stay = graph_->stay(index);
  StayWindows& own = stays_[index];
  for (const int event : {stay.start, stay.leave}) {
    raise(window_with(index, event), head(event));
    lower(window_with(index, event), latest(event));
  }
  for (const Lag& lag : graph_->lags_of(index)) {
    if (lag.to == stay.start || lag.to == stay.leave)
      raise(window_with(index, lag.to), window_with(index, lag.from).head + lag.length);
    if (lag.from == stay.start || lag.from == stay.leave)
      lower(window_with(index, lag.from), window_with(index, lag.to).latest - lag.length);
  }
  for (const int rival : graph_->stays_on(stay.machine))
    if (rival != index && is_taken(rival)) follow_rival(index, rival);
  follow({stay.start, stay.leave, least_length(*graph_, index)}, own.start, own.leave);
  for (const DownTime& down : graph_->resource(stay.machine).down) {
    if (own.leave.head > down.from) raise(own.start, down.to);
    if (own.start.latest < down.to) lower(own.leave, down.from);
  }
}

/// The rival is taken, and on the same machine.
void Node::follow_rival(int stay, int rival) {
  StayWindows& own = stays_[stay];
  const StayWindows& other = stays_[rival];
  const bool is_parallel = graph_->is_parallel(graph_->stay(stay).machine);
  if (is_parallel && graph_->stay(stay).job == graph_->stay(rival).job) return;
  const LeastGaps& gaps = shared_->completion.gaps();
  if (is_before(rival, stay)) raise(own.start, other.leave.head + gaps.once_selected(rival, stay));
  if (is_before(stay, rival)) lower(own.leave, other.start.latest - gaps.once_selected(stay, rival));
  if (is_refused_[pair_of(stay, rival)])
    raise(own.leave, other.start.head + refusal_lag(*graph_, stay, rival).length);
  if (is_refused_[pair_of(rival, stay)])
    lower(own.start, other.leave.latest - refusal_lag(*graph_, rival, stay).length);
}

/// If every stay that the choice has left has a lag between the same two events, the weakest of them holds.
void Node::narrow_far_events(const Choice& choice, const Lag& lag) {
  Time head = kNoBound;
  Time latest = -kNoBound;
  for (int stay = choice.first_stay; stay < choice.end_stay; ++stay) {
    if (is_dropped_[stay]) continue;
    const Time length = lag_length(*graph_, stay, lag.from, lag.to);
    head = std::min(head, window_with(stay, lag.from).head + length);
    latest = std::max(latest, window_with(stay, lag.to).latest - length);
  }
  raise(events_[lag.to], head);
  lower(events_[lag.from], latest);
}

/// Immediate selection (Carlier and Pinson 1989): a stay that would leave too late for another does not go
/// before it.
void Node::select_forced(int machine) {
  const Decision::Kind kind = graph_->is_parallel(machine) ? Decision::kHandover : Decision::kOrder;
  for (const int a : graph_->stays_on(machine))
    for (const int b : graph_->stays_on(machine))
      if (graph_->stay(a).job != graph_->stay(b).job && !is_dropped_[a] && !is_dropped_[b] &&
          stays_[a].leave.head + shared_->completion.gaps().once_selected(a, b) > stays_[b].start.latest)
        deduce(Decision{a, b, kind}.reversed());
}

Completed Node::complete(Time bound) {
  effort_ += 2 * exact_effort(*graph_);
  std::vector<Time> floors;
  floors.reserve(events_.size());
  for (const Window& window : events_) floors.push_back(window.head);
  return shared_->completion.run(selection(), floors, bound);
}

std::size_t Node::bytes() const {
  return events_.size() * sizeof(Window) + stays_.size() * sizeof(StayWindows) + is_ordered_.size() / 4;
}

}  // namespace blockshop

#include "search/exact_heads.hpp"

#include <algorithm>

namespace blockshop {

bool ExactHeads::run(const Selection& is_selected, std::span<const Time> floors) {
  if (!settle_options(is_selected)) return false;
  arcs_.begin(taken_);
  for (int event = 0; event < std::ssize(floors); ++event) arcs_.network().raise(event, floors[event]);
  for (int choice = 0; choice < graph_.choices(); ++choice) {
    add_shared_lags(graph_.choice(choice));
    if (taken_[choice] != Graph::kNone) add_taken(taken_[choice]);
  }
  for (int machine = 0; machine < graph_.machines(); ++machine) {
    for (const int after : graph_.stays_on(machine)) {
      if (!is_taken(after)) continue;
      for (const int before : graph_.stays_on(machine)) {
        if (!is_taken(before)) continue;
        if (graph_.is_parallel(machine)) {
          add_handover(before, after, is_selected);
        } else {
          add_order(before, after, is_selected);
        }
      }
    }
  }
  if (!arcs_.solve()) return false;
  heads_.swap(arcs_.network().times());
  for (int event = 0; event < graph_.events(); ++event)
    if (heads_[event] > std::min(graph_.latest(event), graph_.horizon())) return false;
  return true;
}

Time ExactHeads::value() const {
  return graph_.value([&](int event) { return heads_[event]; });
}

/// Returns false if a choice has no stay left.
bool ExactHeads::settle_options(const Selection& is_selected) {
  is_possible_.resize(graph_.stays());
  for (int stay = 0; stay < graph_.stays(); ++stay)
    is_possible_[stay] = !graph_.is_optional(stay) || !is_selected({stay, stay, Decision::kDrop});
  for (int stay = 0; graph_.has(GraphFeature::kOptions) && stay < graph_.stays(); ++stay)
    if (const std::span<const Companion> companions = graph_.companions_of(stay); !companions.empty())
      drop_unaccompanied(graph_.choice_of(stay), graph_.choice_of(companions.front().companion));
  taken_.resize(graph_.choices());
  for (int index = 0; index < graph_.choices(); ++index) {
    int count = 0;
    for (int stay = graph_.choice(index).first_stay; stay < graph_.choice(index).end_stay; ++stay)
      if (is_possible_[stay]) taken_[index] = ++count == 1 ? stay : Graph::kNone;
    if (count == 0) return false;
  }
  return true;
}

/// Drops each stay of the two choices that goes with no possible stay of the other.
void ExactHeads::drop_unaccompanied(const Choice& first, const Choice& second) {
  for (const auto& [own, other] : {std::pair(first, second), std::pair(second, first)}) {
    for (int a = own.first_stay; a < own.end_stay; ++a) {
      bool has_company = false;
      for (int b = other.first_stay; b < other.end_stay && is_possible_[a] && !has_company; ++b)
        has_company = is_possible_[b] && graph_.goes_with(a, b) && graph_.goes_with(b, a);
      is_possible_[a] = has_company;
    }
  }
}

int ExactHeads::stay_between(int before, int after, const Selection& is_selected) const {
  for (const int other : graph_.stays_on(graph_.stay(after).machine)) {
    if (other == before || other == after || !is_possible_[other]) continue;
    if (precedes(graph_, is_selected, after, other)) continue;
    if (before == Graph::kNone || !precedes(graph_, is_selected, other, before)) return other;
  }
  return Graph::kNone;
}

/// Adds what holds whichever possible stay the choice takes: the least of their durations, and the weakest of
/// the lags that they all have between the same two events.
void ExactHeads::add_shared_lags(const Choice& choice) {
  Time length = kNoBound;
  int any = Graph::kNone;
  for (int stay = choice.first_stay; stay < choice.end_stay; ++stay) {
    if (!is_possible_[stay]) continue;
    length = std::min(length, least_length(graph_, stay));
    any = stay;
  }
  arcs_.add({choice.start, choice.leave, length, Graph::kNone, true});
  if (is_taken(any)) return;
  for (Lag lag : graph_.lags_of(any)) {
    for (int stay = choice.first_stay; stay < any; ++stay)
      if (is_possible_[stay]) lag.length = std::min(lag.length, lag_length(graph_, stay, lag.from, lag.to));
    lag.is_order = false;
    if (lag.length > -kNoBound) arcs_.add(lag);
  }
}

void ExactHeads::add_taken(int stay) {
  arcs_.add_stay(stay);
  arcs_.network().raise(graph_.start(stay), gaps_.first_start(stay));
  const int before = graph_.continued(stay);
  if (!arcs_.is_taken(before) || graph_.leave(before) == graph_.start(stay)) return;
  const int straight_on = graph_.stay_on(graph_.starting_at(graph_.leave(before)), graph_.nowhere());
  if (straight_on == Graph::kNone || !is_possible_[straight_on]) arcs_.add_absence(stay);
}

/// On a machine of one unit. A gap counts in full only between stays that nothing can come between.
void ExactHeads::add_order(int before, int after, const Selection& is_selected) {
  if (before == after) {
    if (graph_.stay(after).first_start > gaps_.first_start(after) &&
        stay_between(Graph::kNone, after, is_selected) == Graph::kNone)
      arcs_.add_order(Graph::kNone, after);
    return;
  }
  if (!precedes(graph_, is_selected, before, after)) return;
  Lag lag = order_lag(graph_, before, after);
  if (graph_.stay(before).job == graph_.stay(after).job || gaps_.is_exact(before, after) ||
      stay_between(before, after, is_selected) != Graph::kNone)
    lag.length = gaps_.between(before, after);
  arcs_.add(lag);
}

/// On parallel units.
void ExactHeads::add_handover(int before, int after, const Selection& is_selected) {
  if (is_selected({before, after, Decision::kHandover})) {
    arcs_.add_order(before == after ? Graph::kNone : before, after);
  } else if (graph_.stay(before).job != graph_.stay(after).job &&
             is_selected({before, after, Decision::kNoHandover})) {
    arcs_.add(refusal_lag(graph_, before, after));
  }
}

}  // namespace blockshop

#include "search/leaf.hpp"

#include <algorithm>
#include <tuple>

namespace blockshop {
namespace {

/// Routes order the stays of one job.
bool precedes(const Graph& graph, const Selection& is_selected, int a, int b) {
  return graph.stay(a).job == graph.stay(b).job ? a < b : is_selected({a, b});
}

}  // namespace

bool ExactHeads::run(const Selection& is_selected, std::span<const Time> floors) {
  if (!settle_options(is_selected)) return false;
  network_.reset();
  for (int event = 0; event < std::ssize(floors); ++event) network_.raise(event, floors[event]);
  for (int choice = 0; choice < graph_.choices(); ++choice) add_choice(choice);
  for (int machine = 0; machine < graph_.machines(); ++machine)
    for (const int after : graph_.stays_on(machine))
      if (is_taken(after))
        for (const int before : graph_.stays_on(machine))
          if (is_taken(before)) add_pair(before, after, is_selected);
  if (!network_.solve()) return false;
  heads_.swap(network_.times());
  for (int event = 0; event < graph_.events(); ++event)
    if (heads_[event] > std::min(graph_.latest(event), graph_.horizon())) return false;
  return true;
}

Time ExactHeads::value() const {
  return graph_.value([&](int job) { return heads_[graph_.last_event(job)]; });
}

// A wait in a store and the step after it must suit each other.
bool ExactHeads::settle_options(const Selection& is_selected) {
  is_possible_.resize(graph_.stays());
  for (int stay = 0; stay < graph_.stays(); ++stay)
    is_possible_[stay] = !graph_.is_optional(stay) || !is_selected({stay, stay, Decision::kDrop});
  const auto suits = [&](int wait, int step) {
    const int store = graph_.stay(wait).machine;
    return store == graph_.no_store() || store == graph_.resource(graph_.stay(step).machine).store;
  };
  const auto keep_suited = [&](const Choice& own, const Choice& other) {
    for (int a = own.first_stay; a < own.end_stay; ++a) {
      bool is_suited = false;
      for (int b = other.first_stay; b < other.end_stay; ++b)
        is_suited |= is_possible_[b] && suits(std::min(a, b), std::max(a, b));
      is_possible_[a] = is_possible_[a] && is_suited;
    }
  };
  taken_.resize(graph_.choices());
  for (int index = 0; index < graph_.choices(); ++index) {
    const Choice& choice = graph_.choice(index);
    if (choice.is_wait()) {
      keep_suited(choice, graph_.choice(index + 1));
      keep_suited(graph_.choice(index + 1), choice);
    }
    int count = 0;
    for (int stay = choice.first_stay; stay < choice.end_stay; ++stay)
      if (is_possible_[stay]) taken_[index] = ++count == 1 ? stay : Graph::kNone;
    if (count == 0) return false;
  }
  return true;
}

int ExactHeads::stay_between(int before, int after, const Selection& is_selected) const {
  for (const int other : graph_.stays_on(graph_.stay(after).machine)) {
    if (other == before || other == after || !is_possible_[other]) continue;
    if (precedes(graph_, is_selected, after, other)) continue;
    if (before == Graph::kNone || !precedes(graph_, is_selected, other, before)) return other;
  }
  return Graph::kNone;
}

int ExactHeads::leave_of(int stay) const {
  const int next = graph_.starting_at(graph_.leave(stay));
  const bool goes_straight_on = next != Graph::kNone && taken_[next] != Graph::kNone &&
                                graph_.stay(taken_[next]).machine == graph_.no_store();
  return graph_.leave(stay) + (goes_straight_on ? 1 : 0);
}

void ExactHeads::add_choice(int index) {
  const Choice& choice = graph_.choice(index);
  const int start = graph_.start(choice.first_stay);
  Time length = kNoBound;
  Time limit = 0;
  for (int stay = choice.first_stay; stay < choice.end_stay; ++stay) {
    if (!is_possible_[stay]) continue;
    length = std::min(length, least_length(graph_, stay));
    limit = std::max(limit, graph_.stay(stay).limit);
  }
  network_.add_arc(start, start + 1, length);
  if (limit != kNoBound) network_.add_lag(graph_.limited_event(choice.first_stay), start, -limit);
  const int stay = taken_[index];
  if (stay == Graph::kNone) return;
  const int machine = graph_.stay(stay).machine;
  network_.raise(start, gaps_.first_start(stay));
  if (!graph_.resource(machine).down.empty()) network_.keep_clear(start, start + 1, machine);
  if (const int own = graph_.continued(stay);
      own != Graph::kNone && is_taken(own) && graph_.leave(own) != start) {
    const int direct = graph_.choice(index - 1).first_stay;
    if (!is_possible_[direct] || graph_.stay(direct).machine != graph_.no_store())
      network_.add_arc(start - 1, start, 1);
  }
}

void ExactHeads::add_pair(int before, int after, const Selection& is_selected) {
  const int start = graph_.start(after);
  const bool is_one_job = graph_.stay(before).job == graph_.stay(after).job;
  if (!graph_.is_parallel(graph_.stay(after).machine)) {
    const Time setup = graph_.stay(after).setup;
    if (before == after && setup > gaps_.first_start(after) &&
        stay_between(Graph::kNone, after, is_selected) == Graph::kNone)
      network_.raise(start, setup);
    if (!precedes(graph_, is_selected, before, after)) return;
    const bool has_full_gap = !is_one_job && !gaps_.is_exact(before, after) &&
                              stay_between(before, after, is_selected) == Graph::kNone;
    if (leave_of(before) != start)
      network_.add_arc(leave_of(before), start,
                       has_full_gap ? graph_.gap(before, after) : gaps_.between(before, after));
  } else if (before == after) {
    if (is_selected({after, after, Decision::kHandover})) network_.raise(start, graph_.stay(after).setup);
  } else if (is_selected({before, after, Decision::kHandover})) {
    if (is_one_job) return network_.add_lag(leave_of(before), start, graph_.gap(before, after));
    network_.add_arc(leave_of(before), start, graph_.gap(before, after));
  } else if (!is_one_job && is_selected({before, after, Decision::kNoHandover})) {
    network_.add_lag(start, graph_.leave(before), overlap(graph_, before, after));
  }
}

std::optional<Schedule> leaf_schedule(const Graph& graph, const Selection& is_selected) {
  const LeastGaps gaps(graph);
  ExactHeads exact(graph, gaps);
  if (!exact.run(is_selected)) return std::nullopt;
  // Times tie where durations are zero. Without swaps the selection is then a total order, which the count of
  // earlier stays recovers. With swaps it may be a ring, and any order that respects the routes will do.
  std::vector<int> earlier(graph.stays());
  const auto key = [&](int stay) {
    return std::tuple(exact.heads()[graph.start(stay)], exact.heads()[graph.leave(stay)], earlier[stay],
                      stay);
  };
  Orders orders(graph.machines());
  for (int machine = 0; machine < graph.machines(); ++machine) {
    std::vector<int>& order = orders[machine] = graph.stays_on(machine);
    if (!graph.swaps())
      for (const int a : order)
        for (const int b : order) earlier[b] += precedes(graph, is_selected, a, b) ? 1 : 0;
    std::sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });
  }
  return make_schedule(graph, std::move(orders)).value();
}

}  // namespace blockshop

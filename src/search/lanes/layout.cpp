#include "search/lanes/layout.hpp"

#include <algorithm>
#include <utility>

namespace blockshop {
namespace {

int groups_of(const Graph& graph, int machine, int group) {
  return (static_cast<int>(graph.stays_on(machine).size()) + group - 1) / group;
}

/// The one stay of a route's choice shares its heads and tails with its events.
bool has_own_times(const Graph& graph, int stay) {
  return graph.is_optional(stay) || graph.choice_of(stay).kind == Choice::kSide;
}

}  // namespace

LaneLayout::LaneLayout(const Graph& graph, bool may_be_single)
    : graph_(graph), events_(graph.events(), {Graph::kNone, Graph::kNone}) {
  choose_group(may_be_single);
  const auto new_rows = [&](int count) { return std::exchange(rows_, rows_ + count); };
  for (int machine = 0; machine < graph.machines(); ++machine) {
    const int groups = groups_of(graph, machine, group_);
    const int positions = groups * group_;
    machines_.push_back({.stays = static_cast<int>(graph.stays_on(machine).size()),
                         .positions = positions,
                         .groups = groups,
                         .leave_heads = new_rows(positions),
                         .start_tails = new_rows(positions),
                         .before = new_rows(groups * positions),
                         .first_group = std::exchange(groups_, groups_ + groups),
                         .refused = new_rows(graph.is_parallel(machine) ? groups * positions : 0),
                         .taken = new_rows(graph.is_textbook() ? 0 : groups)});
  }
  const int always_taken = new_rows(graph.is_textbook() ? 0 : 1);
  for (int stay = 0; stay < graph.stays(); ++stay) {
    StayRows& own = stay_rows_.emplace_back();
    if (graph.stay(stay).machine < graph.machines()) {
      const MachineRows& machine = machines_[graph.stay(stay).machine];
      own.position = graph.stay(stay).position;
      own.group = own.position / group_;
      own.bit = 1 << (own.position % group_);
      own.after = machine.before + own.group * machine.positions;
      own.refusing = machine.refused + own.group * machine.positions;
      own.leave_head = machine.leave_heads + own.position;
      own.start_tail = machine.start_tails + own.position;
    } else {
      own.leave_head = new_rows(1);
      own.start_tail = new_rows(1);
    }
    if (has_own_times(graph, stay)) continue;
    events_[graph.leave(stay)].head = own.leave_head;
    events_[graph.start(stay)].tail = own.start_tail;
  }
  for (EventRows& event : events_)
    for (int* row : {&event.head, &event.tail})
      if (*row == Graph::kNone) *row = new_rows(1);
  for (int stay = 0; stay < graph.stays(); ++stay) {
    const bool is_apart = has_own_times(graph, stay);
    stay_rows_[stay].start_head = is_apart ? new_rows(1) : events_[graph.start(stay)].head;
    stay_rows_[stay].leave_tail = is_apart ? new_rows(1) : events_[graph.leave(stay)].tail;
    stay_rows_[stay].option = graph.is_optional(stay) ? new_rows(1) : always_taken;
  }
}

// The size that makes a sweep shortest, of those for which sweep_plain() has a loop.
void LaneLayout::choose_group(bool may_be_single) {
  int most = 0;
  for (int machine = 0; machine < graph_.machines(); ++machine)
    most = std::max(most, static_cast<int>(graph_.stays_on(machine).size()));
  for (const int size : {8, 10, 12, 14, 15}) {
    group_ = size;
    is_single_ = may_be_single && most <= size;
    if (is_single_) return;
  }
  constexpr int kPositionsLostPerGroup = 3;
  const auto cost = [&](int group) {
    std::int64_t total = 0;
    for (int machine = 0; machine < graph_.machines(); ++machine)
      total += std::ssize(graph_.stays_on(machine)) * groups_of(graph_, machine, group) *
               (group + kPositionsLostPerGroup);
    return total;
  };
  group_ = std::min({4, 10, 16}, [&](int a, int b) { return cost(a) < cost(b); });
}

}  // namespace blockshop

#include "search/lanes/layout.hpp"

#include <algorithm>
#include <utility>

namespace blockshop {
namespace {

int groups_of(const Graph& graph, int machine, int group) {
  return (static_cast<int>(graph.stays_on(machine).size()) + group - 1) / group;
}

}  // namespace

LaneLayout::LaneLayout(const Graph& graph, int group)
    : graph_(graph), group_(group), head_rows_(graph.events(), Graph::kNone), tail_rows_(head_rows_) {
  const auto new_rows = [&](int count) { return std::exchange(rows_, rows_ + count); };
  for (int machine = 0; machine < graph.machines(); ++machine) {
    const int groups = groups_of(graph, machine, group);
    const int places = groups * group;
    machines_.push_back({.stays = static_cast<int>(graph.stays_on(machine).size()),
                         .places = places,
                         .leave_heads = new_rows(places),
                         .start_tails = new_rows(places),
                         .before = new_rows(groups * places),
                         .first_group = std::exchange(groups_, groups_ + groups),
                         .refused = new_rows(graph.is_pool(machine) ? groups * places : 0),
                         .taken = new_rows(graph.is_plain() ? 0 : groups)});
  }
  const int always_taken = new_rows(graph.is_plain() ? 0 : 1);
  for (int stay = 0; stay < graph.stays(); ++stay) {
    const int place = graph.stay(stay).place;
    StayRows& own = stay_rows_.emplace_back();
    if (graph.stay(stay).machine < graph.machines()) {
      const Machine& machine = machines_[graph.stay(stay).machine];
      const int offset = place / group * machine.places;
      roles_.push_back({place, machine.before + offset, machine.refused + offset, 1 << (place % group)});
      own.leave_head = machine.leave_heads + place;
      own.start_tail = machine.start_tails + place;
    } else {
      roles_.emplace_back();
      own.leave_head = new_rows(1);
      own.start_tail = new_rows(1);
    }
    if (graph.is_optional(stay)) continue;
    head_rows_[graph.leave(stay)] = own.leave_head;
    tail_rows_[graph.start(stay)] = own.start_tail;
  }
  for (int event = 0; event < graph.events(); ++event)
    for (int* row : {&head_rows_[event], &tail_rows_[event]})
      if (*row == Graph::kNone) *row = new_rows(1);
  for (int stay = 0; stay < graph.stays(); ++stay) {
    const bool is_optional = graph.is_optional(stay);
    stay_rows_[stay].start_head = is_optional ? new_rows(1) : head_rows_[graph.start(stay)];
    stay_rows_[stay].leave_tail = is_optional ? new_rows(1) : tail_rows_[graph.leave(stay)];
    stay_rows_[stay].option = is_optional ? new_rows(1) : always_taken;
  }
}

int LaneLayout::best_group(const Graph& graph, std::span<const int> sizes) {
  constexpr int kPlacesLostPerGroup = 3;
  const auto cost = [&](int group) {
    std::int64_t total = 0;
    for (int machine = 0; machine < graph.machines(); ++machine)
      total += std::ssize(graph.stays_on(machine)) * groups_of(graph, machine, group) *
               (group + kPlacesLostPerGroup);
    return total;
  };
  return *std::min_element(sizes.begin(), sizes.end(), [&](int a, int b) { return cost(a) < cost(b); });
}

}  // namespace blockshop

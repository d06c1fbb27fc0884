#include "search/lanes/layout.hpp"

#include <algorithm>

namespace blockshop {
namespace {

int groups_of(const Graph& graph, int machine, int group) {
  return (static_cast<int>(graph.stays_on(machine).size()) + group - 1) / group;
}

}  // namespace

LaneLayout::LaneLayout(const Graph& graph, int group)
    : graph_(graph), group_(group), head_rows_(graph.events()), tail_rows_(graph.events()) {
  for (int machine = 0; machine < graph.machines(); ++machine) {
    const int groups = groups_of(graph, machine, group);
    const int places = groups * group;
    const int stays = static_cast<int>(graph.stays_on(machine).size());
    machines_.push_back({stays, places, rows_, rows_ + places, rows_ + 2 * places, groups_});
    rows_ += (2 + groups) * places;
    groups_ += groups;
  }
  for (int stay = 0; stay < graph.stays(); ++stay) {
    const int place = graph.stay(stay).place;
    const Machine& machine = machines_[graph.stay(stay).machine];
    roles_.push_back({place, machine.before + place / group * machine.places, 1 << (place % group)});
    tail_rows_[graph.start(stay)] = machine.start_tails + place;
    head_rows_[graph.leave(stay)] = machine.leave_heads + place;
    if (graph.is_first(stay)) head_rows_[graph.start(stay)] = rows_++;
    if (graph.is_last(stay)) tail_rows_[graph.leave(stay)] = rows_++;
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

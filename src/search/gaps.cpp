#include "search/gaps.hpp"

#include <algorithm>

namespace blockshop {
namespace {

/// Shortest paths take cubic time.
constexpr std::size_t kMostStaysForPaths = 128;

Time least_first_start(const Graph& graph, int stay) {
  Time setup = kNoBound;
  for (; stay != Graph::kNone; stay = graph.continued(stay))
    setup = std::min(setup, graph.stay(stay).first_start);
  return setup;
}

}  // namespace

LeastGaps::LeastGaps(const Graph& graph)
    : graph_(graph), tables_(graph.machines()), first_starts_(graph.stays()) {
  for (int machine = 0; machine < graph.machines(); ++machine)
    if (graph.resource(machine).has_gaps) fill(machine);
}

Time LeastGaps::next_to(int before, int after) const {
  Time gap = kNoBound;
  for (; after != Graph::kNone; after = graph_.continued(after))
    gap = std::min(gap, after == before ? 0 : graph_.gap(before, after));
  return gap;
}

void LeastGaps::fill(int machine) {
  const std::vector<int>& stays = graph_.stays_on(machine);
  const std::size_t size = stays.size();
  std::vector<Time>& table = tables_[machine];
  table.resize(size * size);
  const auto gap = [&](std::size_t a, std::size_t b) -> Time& { return table[a * size + b]; };
  const auto duration = [&](std::size_t position) { return graph_.stay(stays[position]).duration; };
  // A job keeps to its route.
  const auto may_precede = [&](std::size_t a, std::size_t b) {
    return graph_.stay(stays[a]).job != graph_.stay(stays[b]).job || a < b;
  };
  for (std::size_t a = 0; a < size; ++a)
    for (std::size_t b = 0; b < size; ++b) gap(a, b) = a == b ? kNoBound : next_to(stays[a], stays[b]);

  for (std::size_t b = 0; b < size; ++b) {
    if (size <= kMostStaysForPaths) {
      for (std::size_t a = 0; a < size; ++a)
        for (std::size_t c = 0; c < size; ++c)
          if (may_precede(a, b) && may_precede(b, c))
            gap(a, c) = std::min(gap(a, c), gap(a, b) + duration(b) + gap(b, c));
    } else {
      Time last_leg = kNoBound;
      for (std::size_t a = 0; a < size; ++a)
        if (may_precede(a, b)) last_leg = std::min(last_leg, duration(a) + gap(a, b));
      for (std::size_t a = 0; a < size; ++a) gap(a, b) = std::min(gap(a, b), last_leg);
    }
  }
  std::vector<Time> setups;
  setups.reserve(size);
  for (const int stay : stays) setups.push_back(least_first_start(graph_, stay));
  for (std::size_t b = 0; b < size; ++b) {
    Time& start = first_starts_[stays[b]] = setups[b];
    for (std::size_t a = 0; a < size; ++a)
      if (may_precede(a, b)) start = std::min(start, setups[a] + duration(a) + gap(a, b));
  }
}

}  // namespace blockshop

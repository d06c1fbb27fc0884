#include "search/leaf.hpp"

#include <algorithm>
#include <tuple>

#include "model/earliest_times.hpp"

namespace blockshop {
namespace {

/// Routes order the stays of one job.
bool precedes(const Graph& graph, const Selection& is_selected, int a, int b) {
  return graph.stay(a).job == graph.stay(b).job ? a < b : is_selected({a, b});
}

}  // namespace

std::optional<std::vector<Time>> exact_heads(const Graph& graph, const Selection& is_selected) {
  std::vector<int> first_wait(graph.events() + 1);
  std::vector<int> waits;
  for (int event = 0; event < graph.events(); ++event) {
    if (graph.leaving_at(event) != Graph::kNone) waits.push_back(event - 1);
    if (const int stay = graph.starting_at(event); stay != Graph::kNone)
      for (const int other : graph.stays_on(graph.stay(stay).machine))
        if (precedes(graph, is_selected, other, stay)) waits.push_back(graph.leave(other));
    first_wait[event + 1] = static_cast<int>(waits.size());
  }
  return earliest_times(graph, first_wait, waits);
}

std::optional<Schedule> leaf_schedule(const Graph& graph, const Selection& is_selected) {
  const auto heads = exact_heads(graph, is_selected);
  if (!heads) return std::nullopt;
  // Times tie where durations are zero. Without swaps the selection is then a total order, which the count of
  // earlier stays recovers. With swaps it may be a ring, and any order that respects the routes will do.
  std::vector<int> earlier(graph.stays());
  const auto key = [&](int stay) {
    return std::tuple((*heads)[graph.start(stay)], (*heads)[graph.leave(stay)], earlier[stay], stay);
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

#pragma once

#include <limits>
#include <random>

#include "model/timing/schedule.hpp"
#include "search/evaluator.hpp"
#include "search/incremental_node.hpp"
#include "search/node.hpp"

namespace blockshop::testing {

inline constexpr std::uint64_t kAnyNodes = std::numeric_limits<std::uint64_t>::max();

/// The least value below the bound in the subtree, in the graph's time, or the bound.
inline Time search(Evaluator& evaluator, Time bound, const Subtree& subtree = {}) {
  evaluator.add(subtree);
  while (!evaluator.empty())
    if (const Slice slice = evaluator.explore(bound, kAnyNodes); slice.best) bound = slice.best->value;
  return bound;
}

/// Every pair, in the order that the schedule gives it.
inline Path decisions_of(const Graph& graph, const Schedule& schedule) {
  Path path;
  for (const auto& order : schedule.orders)
    for (std::size_t later = 0; later < order.size(); ++later)
      for (std::size_t earlier = 0; earlier < later; ++earlier)
        if (graph.stay(order[earlier]).job != graph.stay(order[later]).job)
          path.push_back({order[earlier], order[later]});
  return path;
}

/// Up to `most` decisions, which may contradict each other.
inline Path random_path(const Graph& graph, std::mt19937_64& random, int most) {
  Path path;
  for (auto tries = random() % (most + 1); tries > 0; --tries) {
    const int a = static_cast<int>(random() % graph.stays());
    const auto& others = graph.stays_on(graph.stay(a).machine);
    const int b = others[random() % others.size()];
    if (graph.stay(a).job != graph.stay(b).job) path.push_back({a, b});
  }
  return path;
}

}  // namespace blockshop::testing

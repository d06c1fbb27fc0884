#include "search/symmetry.hpp"

#include <map>
#include <utility>

#include "search/evaluator.hpp"

namespace blockshop {

Subtree whole_tree(const Graph& graph) {
  Subtree root;
  if (graph.arcs() > kMaxTreeArcs) return root;
  using Route = std::vector<std::pair<int, Time>>;
  std::map<Route, int> latest_entry;
  for (int job = 0; job < graph.jobs(); ++job) {
    const int entry = graph.first_stay(job);
    Route route;
    for (int stay = entry; stay <= graph.last_stay(job); ++stay)
      route.emplace_back(graph.stay(stay).machine, graph.stay(stay).duration);
    if (const auto [twin, is_new] = latest_entry.emplace(std::move(route), entry); !is_new)
      root.path.push_back({std::exchange(twin->second, entry), entry});
  }
  return root;
}

}  // namespace blockshop

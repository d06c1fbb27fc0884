#include "search/symmetry.hpp"

#include <utility>

#include "model/graph/equal_jobs.hpp"
#include "search/evaluator.hpp"

namespace blockshop {

Subtree whole_tree(const Graph& graph) {
  Subtree root;
  if (!has_tree(graph)) return root;
  const std::vector<int> first_equal = first_equal_jobs(graph);
  std::vector<int> latest_entry(graph.jobs());
  for (int job = 0; job < graph.jobs(); ++job) {
    const int entry = graph.first_stay(job);
    const int previous = std::exchange(latest_entry[first_equal[job]], entry);
    if (first_equal[job] == job || graph.is_optional(entry)) continue;
    if (graph.is_fixed(entry)) {
      root.path.push_back({previous, entry});
    } else if (graph.stay(entry).duration > 0) {
      root.path.push_back({entry, previous, Decision::kNoHandover});
    }
  }
  return root;
}

}  // namespace blockshop

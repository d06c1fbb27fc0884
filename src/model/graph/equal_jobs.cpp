#include "model/graph/equal_jobs.hpp"

#include <map>
#include <utility>

namespace blockshop {
namespace {

/// Everything about a job that a plan could depend on.
std::vector<Time> traits_of(const Graph& graph, int job) {
  std::vector<Time> traits;
  for (const Stay& stay : graph.route(job)) {
    traits.insert(traits.end(), {stay.machine, stay.duration});
    if (graph.is_plain()) continue;
    const bool has_gaps = graph.resource(stay.machine).has_gaps;
    traits.insert(traits.end(), {stay.choice - graph.first_choice(job), stay.setup, stay.limit,
                                 stay.kept_unit == Graph::kNone ? Graph::kNone : job,
                                 has_gaps ? graph.family(job) : Graph::kNone});
  }
  traits.insert(traits.end(), {graph.earliest(graph.first_event(job)), graph.latest(graph.last_event(job)),
                               graph.penalty(job).weight, graph.penalty(job).due});
  return traits;
}

}  // namespace

std::vector<int> first_equal_jobs(const Graph& graph) {
  std::map<std::vector<Time>, int> first_with;
  std::vector<int> firsts;
  firsts.reserve(graph.jobs());
  for (int job = 0; job < graph.jobs(); ++job)
    firsts.push_back(first_with.emplace(traits_of(graph, job), job).first->second);
  return firsts;
}

}  // namespace blockshop

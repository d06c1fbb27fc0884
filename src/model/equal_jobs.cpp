#include "model/equal_jobs.hpp"

#include <map>
#include <utility>

namespace blockshop {

std::vector<int> first_equal_jobs(const Graph& graph) {
  using Route = std::vector<std::pair<int, Time>>;
  std::map<Route, int> first_with;
  std::vector<int> firsts;
  firsts.reserve(graph.jobs());
  for (int job = 0; job < graph.jobs(); ++job) {
    Route route;
    for (const Stay& stay : graph.route(job)) route.emplace_back(stay.machine, stay.duration);
    firsts.push_back(first_with.emplace(std::move(route), job).first->second);
  }
  return firsts;
}

}  // namespace blockshop

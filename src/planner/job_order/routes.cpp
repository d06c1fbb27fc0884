#include "planner/job_order/routes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/graph/equal_jobs.hpp"

namespace blockshop::job_order {
namespace {

constexpr double kLoadPower = 5;

/// The weights add up to 1. Time that a lightly loaded machine loses costs little, since it can catch up.
std::vector<double> machine_weights(const Graph& graph) {
  std::vector<double> weights(graph.machines(), 1e-3);
  for (int stay = 0; stay < graph.stays(); ++stay)
    weights[graph.stay(stay).machine] += static_cast<double>(graph.stay(stay).duration);
  for (double& weight : weights) weight = std::pow(weight, kLoadPower);
  const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= sum;
  return weights;
}

}  // namespace

Routes::Routes(const Graph& graph, Direction direction)
    : graph_(graph),
      scale_(graph.stays() / std::max(1.0, static_cast<double>(graph.total_time()))),
      visits_(graph.stays()),
      durations_(graph.stays()),
      work_(graph.jobs()),
      first_equal_(first_equal_jobs(graph)) {
  const std::vector<double> weights = machine_weights(graph);
  std::vector<int> visitor(graph.machines(), Graph::kNone);
  for (int job = 0; job < graph.jobs(); ++job) {
    const int first = graph.first_stay(job);
    const int last = graph.last_stay(job);
    int next_machine = outside();
    for (int visit = last; visit >= first; --visit) {
      const Stay& stay = graph.stay(direction == Direction::forwards ? visit : first + last - visit);
      const auto weight = static_cast<float>(weights[stay.machine]);
      visits_[visit] = {stay.machine, next_machine, scaled(stay.duration),
                        visitor[stay.machine] == job ? 0 : weight};
      durations_[visit] = stay.duration;
      work_[job] += weight * scaled(stay.duration);
      visitor[stay.machine] = job;
      next_machine = stay.machine;
    }
  }
}

Profile Routes::profile_of(std::span<const int> jobs) const {
  Profile profile(outside() + 1);
  for (const int job : jobs) {
    Time time = profile[visits(job).front().machine];
    for (int visit = graph_.first_stay(job); visit <= graph_.last_stay(job); ++visit)
      profile[visits_[visit].machine] = time =
          std::max(time + durations_[visit], profile[visits_[visit].next_machine]);
  }
  profile.pop_back();
  return profile;
}

}  // namespace blockshop::job_order

#include "planner/beam/traits.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace blockshop::beam {
namespace {

void measure_machines(const Graph& graph, Traits& traits) {
  const double stays = graph.stays();
  const double mean = std::max(1.0, static_cast<double>(graph.total_time())) / stays;
  double flow = 0;
  double squares = 0;
  double most_load = 0;
  double most_stays = 0;
  double revisits = 0;
  for (int machine = 0; machine < graph.machines(); ++machine) {
    double positions = 0;  // from -1 at the start of a route to 1 at its end
    double load = 0;
    int previous_job = Graph::kNone;
    for (const int stay : graph.stays_on(machine)) {
      const int job = graph.stay(stay).job;
      const double length = static_cast<double>(graph.stay(stay).duration) / mean;
      positions +=
          (2.0 * (stay - graph.first_stay(job)) + 1) / static_cast<double>(graph.route(job).size()) - 1;
      load += length;
      squares += (length - 1) * (length - 1);
      revisits += job == previous_job ? 1 : 0;
      previous_job = job;
    }
    const auto visits = static_cast<double>(graph.stays_on(machine).size());
    flow += 3 * positions * positions / visits;
    most_load = std::max(most_load, load);
    most_stays = std::max(most_stays, visits);
  }
  traits.job_length = static_cast<float>(stays / graph.jobs());
  traits.flow = static_cast<float>(flow / stays);
  traits.spread = static_cast<float>(std::sqrt(squares / stays));
  traits.imbalance = static_cast<float>(most_load * graph.machines() / stays);
  traits.hub = static_cast<float>(most_stays / stays - 1.0 / graph.machines());
  traits.revisits = static_cast<float>(revisits / stays);
}

void measure_moves(const Graph& graph, Traits& traits) {
  double pairs = 1;
  double same_way = 0;
  double head_on = 0;
  for (int machine = 0; machine < graph.machines(); ++machine) {
    struct Traffic {
      double out = 0;
      double in = 0;
    };
    std::map<int, Traffic> by_neighbour;
    for (const int stay : graph.stays_on(machine)) {
      if (!graph.is_last(stay)) ++by_neighbour[graph.stay(stay + 1).machine].out;
      if (!graph.is_first(stay)) ++by_neighbour[graph.stay(stay - 1).machine].in;
    }
    Traffic all;
    for (const auto& [neighbour, traffic] : by_neighbour) {
      same_way += traffic.out * (traffic.out - 1) + traffic.in * (traffic.in - 1);
      head_on += 2 * traffic.out * traffic.in;
      all.out += traffic.out;
      all.in += traffic.in;
    }
    pairs += all.out * all.out + all.in * all.in;
  }
  const double by_chance = 1.0 / graph.machines();
  traits.same_way = static_cast<float>(same_way / pairs - by_chance);
  traits.head_on = static_cast<float>(head_on / pairs - by_chance);
}

}  // namespace

Traits measure_traits(const Graph& graph) {
  Traits traits{};
  measure_machines(graph, traits);
  measure_moves(graph, traits);
  return traits;
}

}  // namespace blockshop::beam

#include "model/timing/plan_arcs.hpp"

#include <numeric>

namespace blockshop {

PlanArcs::PlanArcs(const Graph& graph) : graph_(graph), network_(graph), moments_(graph.events()) {
  std::iota(moments_.begin(), moments_.end(), 0);
}

void PlanArcs::begin(std::span<const int> taken) {
  taken_ = taken;
  network_.reset();
  for (int event = graph_.events() - 1; graph_.has(GraphFeature::kWaits) && event >= 0; --event) {
    const int choice = graph_.starting_at(event);
    const bool is_skipped = choice != Graph::kNone && taken[choice] != Graph::kNone &&
                            graph_.stay(taken[choice]).machine == graph_.nowhere();
    moments_[event] = is_skipped ? moments_[event + 1] : event;
    if (is_skipped) network_.add_arc(event, event + 1, 0);
  }
  for (const Lag& lag : graph_.common_lags()) add(lag);
}

void PlanArcs::add(const Lag& lag) {
  const int from = moments_[lag.from];
  if (lag.length <= 0 && from == moments_[lag.to]) return;
  if (lag.is_order) {
    network_.add_arc(from, lag.to, lag.length);
  } else {
    network_.add_lag(from, lag.to, lag.length);
  }
}

void PlanArcs::add_stay(int index) {
  const Stay& stay = graph_.stay(index);
  add({stay.start, stay.leave, stay.duration, index, true});
  for (const Lag& lag : graph_.lags_of(index)) add(lag);
  if (!graph_.resource(stay.machine).down.empty())
    network_.keep_clear(stay.start, moments_[stay.leave], stay.machine);
}

void PlanArcs::add_order(int before, int after) {
  if (before == Graph::kNone) {
    network_.raise(graph_.start(after), graph_.stay(after).first_start);
  } else {
    add(order_lag(graph_, before, after));
  }
}

void PlanArcs::add_absence(int stay) {
  add({graph_.leave(graph_.continued(stay)), graph_.start(stay), 1, stay, true});
}

bool PlanArcs::solve() {
  if (!network_.solve()) return false;
  std::vector<Time>& times = network_.times();
  for (int event = 0; graph_.has(GraphFeature::kWaits) && event < graph_.events(); ++event)
    times[event] = times[moments_[event]];
  return true;
}

}  // namespace blockshop

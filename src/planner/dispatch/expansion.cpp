#include "planner/dispatch/expansion.hpp"

namespace blockshop::dispatch {

Expansion::Expansion(const Shop& shop)
    : features(shop), actions(shop), shop_(shop), sums_(shop.loads.size()) {}

void Expansion::list(const State& state, bool passed_over) {
  children = actions.list(state, passed_over);
  features.compute(state);
  const auto lead_of = [&](std::size_t child) { return actions.moves()[children[child].first]; };
  for (std::size_t child = 0; child < children.size(); ++child) {
    const Move lead = lead_of(child);
    features.describe_action(state, children[child], lead, children.front().time, inputs[child]);
    machine_of_[child] = shop_.options[lead.option].machine;
    if (state.is_outside(lead.job)) sums_[machine_of_[child]] += 1;
  }
  for (std::size_t child = 0; child < children.size(); ++child)
    shares[child] = state.is_outside(lead_of(child).job) ? 1 / sums_[machine_of_[child]] : 1;
  for (std::size_t child = 0; child < children.size(); ++child) sums_[machine_of_[child]] = 0;
}

void Expansion::score(const beam::Network& network, const beam::StageWeights& weights) {
  beam::Costs costs;
  costs_on_lanes({features.jobs(), features.machines(), std::span(inputs).first(children.size())}, network,
                 weights, costs);
  base = features.elapsed + costs.state;
  for (int term = 0; term < beam::kTerms; ++term) base += weights.term_cost[term] * features.terms[term];
  float earlier = 0;
  std::size_t passed = 0;
  for (std::size_t child = 0; child < children.size(); ++child) {
    for (; children[passed].time < children[child].time; ++passed) {
      earlier += shares[passed] * costs.pass[passed];
      sums_[machine_of_[passed]] += shares[passed] * costs.pass[passed];
    }
    scores[child] = costs.move[child] + earlier - sums_[machine_of_[child]];
  }
  while (passed > 0) sums_[machine_of_[--passed]] = 0;
}

}  // namespace blockshop::dispatch

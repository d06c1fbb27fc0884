#include "search/branch_weights.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace blockshop {
namespace {

constexpr int kWindowBits = 14;
constexpr float kLengthFloor = 0.12F;
/// Longer neighbours count as this long, so that one outlier does not take all the weights' range.
constexpr float kLongestNeighbour = 3;
// A usual pair weighs about half of the most: it is the light ones that must be told apart.
constexpr float kScale = 270000;

/// The first stay of the choice that lies `steps` choices further along the job's route, or kNone.
int neighbour(const Graph& graph, int stay, int steps) {
  const int job = graph.stay(stay).job;
  const int other = graph.stay(stay).choice + steps;
  if (other < graph.first_choice(job) || other > graph.last_choice(job)) return Graph::kNone;
  return graph.choice(other).first_stay;
}

bool meet_again(const Graph& graph, int a, int b, int steps) {
  a = neighbour(graph, a, steps);
  b = neighbour(graph, b, steps);
  return a != Graph::kNone && b != Graph::kNone && graph.stay(a).machine == graph.stay(b).machine;
}

int steps_of(const Graph& graph) {
  int steps = 0;
  for (int choice = 0; choice < graph.choices(); ++choice) steps += graph.choice(choice).is_wait() ? 0 : 1;
  return steps;
}

}  // namespace

BranchWeights::BranchWeights(const Graph& graph, const BranchRule& rule)
    : graph_(graph),
      rule_(rule),
      mean_duration_(std::max(1.0, static_cast<double>(graph.total_time())) / steps_of(graph)),
      stays_(graph.stays()),
      offsets_(graph.stays()),
      new_blame_(graph.events()),
      blame_(graph.events()),
      factors_(graph.stays()) {
  const auto length = [&](int stay) {
    return stay == Graph::kNone
               ? 0
               : static_cast<float>(static_cast<double>(graph.stay(stay).duration) / mean_duration_);
  };
  const auto around = [&](int stay, int steps) {
    return std::min(length(neighbour(graph, stay, -steps)), kLongestNeighbour) +
           std::min(length(neighbour(graph, stay, steps)), kLongestNeighbour) - 2;
  };
  std::vector<float> factors;
  factors.reserve(graph.stays());
  for (int stay = 0; stay < graph.stays(); ++stay) {
    stays_[stay] = {graph.start(stay), graph.stay(stay).position, 0};
    factors.push_back(std::pow(length(stay) + kLengthFloor, rule.length) *
                      std::exp(rule.neighbours * around(stay, 1) + rule.second_neighbours * around(stay, 2)));
  }
  for (int job = 0; job < graph.jobs(); ++job) {
    const auto stays = std::ranges::count_if(
        graph.route(job), [&](const Stay& stay) { return orders_all_pairs(graph, stay.machine); });
    first_stays_.push_back(graph.first_stay(job));
    job_shares_.push_back(
        in_both_halves(std::lround(std::ldexp(rule.job_discount, 16)) / std::max(stays, 1L)));
  }
  first_stays_.push_back(graph.stays());
  const float same_way = std::exp(rule.same_way);
  for (int machine = 0; machine < graph.machines(); ++machine) {
    const std::vector<int>& stays = graph.stays_on(machine);
    for (const int stay : stays) stays_[stay].first_pair = static_cast<int>(pairs_.size());
    for (auto a = stays.begin(); a != stays.end(); ++a) {
      for (auto b = stays.begin(); b != a; ++b) {
        float weight = kScale * factors[*a] * factors[*b] *
                       std::pow(length(*a) + length(*b) + 2 * kLengthFloor, rule.pair_length);
        for (const int steps : {-1, 1}) weight *= meet_again(graph, *a, *b, steps) ? same_way : 1;
        pairs_.push_back({*a, *b, weight});
      }
    }
  }
  survival_.assign(pairs_.size(), 0.5F);
  table_.resize(pairs_.size());
  refresh();
}

void BranchWeights::fit(Time bound) {
  if (std::exchange(fitted_bound_, bound) == bound) return;
  shift_ = kWindowBits - static_cast<int>(std::bit_width(static_cast<std::uint64_t>(bound + bound / 4)));
  score_per_slack_ = std::ldexp(1 - rule_.job_discount, shift_ - 16);
  const double most = static_cast<double>(bound) / 8;
  for (int stay = 0; stay < graph_.stays(); ++stay) {
    const double offset = rule_.offset * mean_duration_ +
                          rule_.offset_per_length * static_cast<double>(graph_.stay(stay).duration);
    offsets_[stay] = in_both_halves(std::llround(std::ldexp(std::clamp(offset, -most, most), shift_)));
  }
}

void BranchWeights::count_nodes(int nodes) {
  nodes_since_refresh_ += nodes;
  if (nodes_since_refresh_ < kNodesPerRefresh) return;
  nodes_since_refresh_ = 0;
  refresh();
}

WeightTables BranchWeights::tables() {
  return {rule_,    shift_,      score_per_slack_,
          stays_,   pairs_,      first_stays_,
          offsets_, job_shares_, {survival_, new_blame_, blame_, factors_, table_}};
}

void BranchWeights::refresh() {
  const WeightTables weights = tables();
  refresh_weights(weights, weights.learnt, [](int count, auto visit) {
    for (int index = 0; index < count; ++index) visit(index);
  });
}

}  // namespace blockshop

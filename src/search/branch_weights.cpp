#include "search/branch_weights.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

namespace blockshop {
namespace {

constexpr int kWindowBits = 14;
constexpr int kNodesPerRefresh = 1024;
constexpr float kLengthFloor = 0.12F;
/// Longer neighbours count as this long, so that one outlier does not take all the weights' range.
constexpr float kLongestNeighbour = 3;
constexpr float kSurvivalFloor = 0.015F;
// A usual pair weighs about half of the most: it is the light ones that must be told apart.
constexpr float kScale = 270000;
constexpr float kMaxWeight = 32767;

/// The first stay of the operation so many steps along the route, or kNone.
int neighbour(const Graph& graph, int stay, int steps) {
  const int job = graph.stay(stay).job;
  const int other = graph.stay(stay).operation + steps;
  if (other < graph.first_operation(job) || other > graph.last_operation(job)) return Graph::kNone;
  return graph.operation(other).first_stay;
}

bool meet_again(const Graph& graph, int a, int b, int steps) {
  a = neighbour(graph, a, steps);
  b = neighbour(graph, b, steps);
  return a != Graph::kNone && b != Graph::kNone && graph.stay(a).machine == graph.stay(b).machine;
}

int steps_of(const Graph& graph) {
  int steps = 0;
  for (int operation = 0; operation < graph.operations(); ++operation)
    steps += graph.operation(operation).is_wait() ? 0 : 1;
  return steps;
}

/// A power of a positive number, to within a few percent.
float rough_power(float base, float exponent) {
  constexpr float kOne = 0x3f800000;
  return std::bit_cast<float>(
      static_cast<int>(kOne + exponent * (static_cast<float>(std::bit_cast<int>(base)) - kOne)));
}

}  // namespace

BranchWeights::BranchWeights(const Graph& graph, const BranchRule& rule)
    : graph_(graph),
      rule_(rule),
      mean_duration_(std::max(1.0, static_cast<double>(graph.total_time())) / steps_of(graph)),
      offsets_(graph.stays()),
      new_blame_(graph.events()),
      blame_(graph.events()) {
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
    factors.push_back(std::pow(length(stay) + kLengthFloor, rule.length) *
                      std::exp(rule.neighbours * around(stay, 1) + rule.second_neighbours * around(stay, 2)));
  }
  for (int job = 0; job < graph.jobs(); ++job) {
    const auto stays = std::ranges::count_if(
        graph.route(job), [&](const Stay& stay) { return orders_all_pairs(graph, stay.machine); });
    job_shares_.push_back(
        in_both_halves(std::lround(std::ldexp(rule.job_discount, 16)) / std::max(stays, 1L)));
  }
  const float same_way = std::exp(rule.same_way);
  for (int machine = 0; machine < graph.machines(); ++machine) {
    first_pair_.push_back(static_cast<int>(fixed_weights_.size()));
    const std::vector<int>& stays = graph.stays_on(machine);
    for (auto a = stays.begin(); a != stays.end(); ++a) {
      for (auto b = stays.begin(); b != a; ++b) {
        float weight = kScale * factors[*a] * factors[*b] *
                       std::pow(length(*a) + length(*b) + 2 * kLengthFloor, rule.pair_length);
        for (const int steps : {-1, 1}) weight *= meet_again(graph, *a, *b, steps) ? same_way : 1;
        fixed_weights_.push_back(weight);
      }
    }
  }
  survival_.assign(fixed_weights_.size(), 0.5F);
  table_.resize(fixed_weights_.size());
  refresh();
}

void BranchWeights::fit(Time bound) {
  if (std::exchange(fitted_bound_, bound) == bound) return;
  shift_ = kWindowBits - static_cast<int>(std::bit_width(static_cast<std::uint64_t>(bound + bound / 4)));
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

/// Takes in the new blame, and returns a factor for each stay.
std::vector<float> BranchWeights::blame_factors() {
  for (int event = 0; event < graph_.events(); ++event)
    blame_[event] = blame_[event] * (1 - rule_.blame_lost) + rule_.blame_floor +
                    static_cast<float>(std::exchange(new_blame_[event], 0));
  const float usual =
      2 * std::accumulate(blame_.begin(), blame_.end(), 0.0F) / static_cast<float>(blame_.size());
  std::vector<float> factors(graph_.stays());
  for (int job = 0; job < graph_.jobs(); ++job) {
    const int first = graph_.first_stay(job);
    const int end = graph_.last_stay(job) + 1;
    float sum = 0;
    for (int stay = first; stay < end; ++stay)
      sum += factors[stay] = (blame_[graph_.start(stay)] + blame_[graph_.leave(stay)]) / usual;
    const float job_factor = rough_power(sum / static_cast<float>(end - first), rule_.job_blame);
    for (int stay = first; stay < end; ++stay)
      factors[stay] = rough_power(factors[stay], rule_.blame) * job_factor;
  }
  return factors;
}

void BranchWeights::refresh() {
  const std::vector<float> factors = blame_factors();
  int pair = 0;
  for (int machine = 0; machine < graph_.machines(); ++machine) {
    const std::vector<int>& stays = graph_.stays_on(machine);
    for (auto a = stays.begin(); a != stays.end(); ++a) {
      for (auto b = stays.begin(); b != a; ++b, ++pair) {
        const float weight = fixed_weights_[pair] * factors[*a] * factors[*b] *
                             rough_power(survival_[pair] + kSurvivalFloor, rule_.survival);
        table_[pair] = in_both_halves(static_cast<int>(std::min(weight, kMaxWeight)));
      }
    }
  }
}

}  // namespace blockshop

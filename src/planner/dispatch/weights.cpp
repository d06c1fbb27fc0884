#include "planner/dispatch/weights.hpp"

#include <algorithm>
#include <cmath>

namespace blockshop::dispatch {
namespace {

struct Range {
  float guess;
  float step;
  bool is_factor;  ///< It stays positive, and a step multiplies it.
};

constexpr std::array<Range, kTerms> kRanges{{
    {0.6F, 0.4F, true},    // kWindow
    {1.4F, 0.2F, true},    // kWorkLeft
    {0.1F, 0.15F, false},  // kStarving
    {0.1F, 0.15F, false},  // kStarvingDespiteEntries
    {1.0F, 0.6F, true},    // kLoadPower
    {0.4F, 0.7F, true},    // kLatestMachine
    {2.0F, 0.6F, true},    // kLatestSoftness
    {0.1F, 0.2F, false},   // kBlocked
    {0.1F, 0.15F, false},  // kQueued
    {0.1F, 0.15F, false},  // kBlockedNext
    {0.1F, 0.3F, false},   // kHeadOn
    {0.1F, 0.2F, false},   // kInside
    {0.1F, 0.2F, false},   // kStored
    {0.0F, 0.5F, false},   // kOutside
    {0.3F, 0.7F, true},    // kNearLimit
    {0.5F, 0.5F, true},    // kLimitMargin
    {3.0F, 0.4F, true},    // kExcess
    {0.0F, 0.15F, false},  // kNow
    {1.4F, 0.15F, true},   // kRest
    {0.5F, 0.3F, false},   // kRestSquared
    {0.3F, 0.3F, false},   // kOwnQueue
    {0.3F, 0.3F, false},   // kOwnBlockedNext
    {0.5F, 0.5F, false},   // kEntryDelay
    {0.5F, 0.5F, true},    // kWorkAhead
    {1.0F, 0.8F, true},    // kDueFirst
    {0.3F, 0.6F, true},    // kLateSoftness
    {0.1F, 0.8F, true},    // kLongJob
    {0.0F, 1.0F, false},   // kLongJobMargin
    {0.2F, 0.7F, true},    // kMachinesByJobsLeft
    {0.1F, 0.7F, true},    // kMachines
}};

constexpr Table kTrained{{
#include "planner/dispatch/trained_weights.inc"
}};

}  // namespace

std::vector<Trait> traits_of(const Graph& graph) {
  std::array<bool, kTraits> has{};
  has[graph.objective() == Objective::makespan ? kMakespan : kSum] = true;
  has[kFlowTime] = graph.objective() == Objective::flow_time;
  has[kNoSwaps] = !graph.swaps();
  for (int stay = 0; stay < graph.stays(); ++stay) {
    const Resource& resource = graph.resource(graph.stay(stay).machine);
    has[kBuffers] |= resource.is_store;
    if (resource.is_store) continue;
    has[kGaps] |= resource.has_gaps;
    has[kLimits] |= graph.stay(stay).limit != kNoBound;
    has[kDownTimes] |= !resource.down.empty();
    has[kUnits] |= resource.units > 1;
    has[kOptions] |= resource.has_options;
  }
  std::vector<Trait> traits;
  for (int trait = 0; trait < kTraits; ++trait)
    if (has[trait]) traits.push_back(static_cast<Trait>(trait));
  return traits;
}

const Table& trained_table() { return kTrained; }

Weights weights_for(const Graph& graph, const Table& table) {
  Weights guess;
  std::ranges::transform(kRanges, guess.begin(), &Range::guess);
  Weights step{};
  for (const Trait trait : traits_of(graph)) std::ranges::transform(step, table[trait], step.begin(), std::plus{});
  return shifted(guess, step);
}

Weights shifted(const Weights& weights, const Weights& step) {
  Weights moved;
  for (int term = 0; term < kTerms; ++term) {
    const float change = kRanges[term].step * step[term];
    moved[term] = kRanges[term].is_factor ? std::clamp(weights[term] * std::exp(change), 1e-3F, 50.0F) : weights[term] + change;
  }
  return moved;
}

Weights random_step(float spread, std::mt19937_64& random) {
  Weights step;
  for (float& change : step) change = std::normal_distribution<float>(0, spread)(random);
  return step;
}

Weights best_step(std::span<std::pair<double, Weights>> results) {
  std::ranges::stable_sort(results, {}, &std::pair<double, Weights>::first);
  const std::size_t kept = results.size() / 2;
  Weights mean{};
  float shares = 0;
  for (std::size_t rank = 0; rank < kept; ++rank) {
    const float share = std::log((static_cast<float>(kept) + 0.5F) / static_cast<float>(rank + 1));
    shares += share;
    for (int term = 0; term < kTerms; ++term) mean[term] += share * results[rank].second[term];
  }
  for (float& change : mean) change /= shares;
  return mean;
}

}  // namespace blockshop::dispatch

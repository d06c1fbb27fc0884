#include "planner/beam/network.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "planner/beam/inputs.hpp"

namespace blockshop::beam {
namespace {

constexpr FlatNetwork kWithSwaps{
#include "planner/beam/trained/swap.inc"
};
constexpr FlatNetwork kWithoutSwaps{
#include "planner/beam/trained/no_swap.inc"
};
constexpr FlatNetwork kStructuredWithSwaps{
#include "planner/beam/trained/structured_swap.inc"
};
constexpr FlatNetwork kStructuredWithoutSwaps{
#include "planner/beam/trained/structured_no_swap.inc"
};

}  // namespace

const Network& trained_network(const ShopView& shop) {
  static const std::array general{std::bit_cast<Network>(kWithoutSwaps), std::bit_cast<Network>(kWithSwaps)};
  static const std::array structured{std::bit_cast<Network>(kStructuredWithoutSwaps),
                                     std::bit_cast<Network>(kStructuredWithSwaps)};
  return (shop.traits().is_structured() ? structured : general)[shop.swaps()];
}

void vary(Network& network, float spread, std::mt19937_64& random) {
  std::normal_distribution<float> normal;
  using W = StageWeights;
  for (const auto cost : {&W::job_cost, &W::machine_cost, &W::move_cost, &W::pass_cost}) {
    for (int neuron = 0; neuron < kNeurons; ++neuron) {
      const float factor = 1 + spread * normal(random);
      for (StageWeights& weights : network.staged) (weights.*cost)[neuron] *= factor;
    }
  }
}

// Each input is bounded, so that a shop far outside the training is judged like the nearest inside.
Stage stage_of(const ShopView& shop, int level) {
  const Traits& traits = shop.traits();
  const auto machines = static_cast<float>(shop.machines());
  const float stays_left = static_cast<float>(shop.stays() - level) / machines;
  const float jobs_left = stays_left / traits.job_length;
  const auto fading = [](float amount) { return 1 / (1 + amount * amount); };
  using namespace stage_input;
  Stage stage{};
  stage[kOne] = 1;
  stage[kMachines] = std::clamp(std::log(machines / 12), -1.2F, 1.0F);
  stage[kJobLength] = std::clamp(std::log(traits.job_length / machines), -1.5F, 0.5F);
  stage[kFewJobsLeft] = 2 * fading(jobs_left) - 1;
  stage[kFewVisitsLeft] = 2 * fading(stays_left / 6) - 0.5F;
  stage[kLastVisits] = fading(stays_left / 1.5F);
  stage[kFirstVisits] = fading(static_cast<float>(level) / machines);
  stage[kFlow] = std::min(traits.flow, 1.0F);
  stage[kDurationSpread] = 2 * std::min(traits.spread, 1.2F) - 1.1F;
  stage[kImbalance] = std::min(std::log(std::max(traits.imbalance, 1.0F)), 1.2F) - 0.2F;
  stage[kSameWay] = traits.same_way;
  stage[kHeadOn] = 2 * traits.head_on;
  stage[kHub] = 2 * traits.hub;
  stage[kRevisits] = std::min(3 * traits.revisits, 1.0F);
  return stage;
}

StageWeights Network::at(const Stage& stage) const {
  using Flat = std::array<float, sizeof(StageWeights) / sizeof(float)>;
  Flat sum{};
  for (int input = 0; input < kStageInputs; ++input) {
    const auto weights = std::bit_cast<Flat>(staged[input]);
    for (std::size_t index = 0; index < sum.size(); ++index) sum[index] += stage[input] * weights[index];
  }
  return std::bit_cast<StageWeights>(sum);
}

}  // namespace blockshop::beam

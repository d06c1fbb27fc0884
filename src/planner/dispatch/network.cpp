#include "planner/dispatch/network.hpp"

#include <bit>
#include <cmath>
#include <map>

#include "planner/dispatch/features.hpp"

namespace blockshop::dispatch {
namespace {

constexpr beam::FlatNetwork kForMakespan{
#include "planner/dispatch/trained/makespan.inc"
};
constexpr beam::FlatNetwork kForSums{
#include "planner/dispatch/trained/sum.inc"
};

/// The share of steps that are followed by the machine that most often follows theirs.
float flow_of(const Shop& shop) {
  std::map<std::pair<int, int>, float> counts;
  std::vector<float> most(shop.loads.size());
  float all = 1e-3F;
  float commonest = 0;
  for (std::size_t step = 0; step + 1 < shop.steps.size(); ++step) {
    if (shop.steps[step].is_end() || shop.steps[step + 1].is_end()) continue;
    const int from = shop.options[shop.steps[step].first_option].machine;
    const float count = counts[{from, shop.options[shop.steps[step + 1].first_option].machine}] += 1;
    commonest += std::max(0.0F, count - most[from]);
    most[from] = std::max(most[from], count);
    all += 1;
  }
  return commonest / all;
}

float late_share_of(const Shop& shop) {
  StateArray states(shop);
  states.resize(1);
  Orders nothing(shop.graph.units());
  states[0].start_from(nothing, {}, 0);
  Features features(shop);
  features.compute(states[0]);
  return features.late_weight() / static_cast<float>(shop.jobs.size());
}

}  // namespace

const beam::Network& trained_network(const Shop& shop) {
  static const std::array networks{std::bit_cast<beam::Network>(kForMakespan),
                                   std::bit_cast<beam::Network>(kForSums)};
  return networks[shop.graph.objective() == Objective::makespan ? 0 : 1];
}

// Each input is bounded, so that a shop far outside the training is judged like the nearest inside.
Stages::Stages(const Shop& shop) : units_(shop.units) {
  using namespace stage_input;
  const auto steps = static_cast<float>(shop.steps.size() - shop.jobs.size());
  const auto options = static_cast<float>(shop.options.size());
  steps_per_job_ = steps / static_cast<float>(shop.jobs.size());
  for (const Option& option : shop.options) {
    const float gaps = shop.gap(shop.jobs.front().family, option) +
                       shop.gap(shop.jobs.back().family, option) +
                       shop.gap(shop.jobs[shop.jobs.size() / 2].family, option);
    fixed_[kGaps] += ((gaps > 0 ? 0.5F : 0) + std::min(gaps / shop.mean_duration, 3.0F) / 2) / options;
    fixed_[kLimits] += option.limit == kNever ? 0 : 2 / options;
    fixed_[kDownTimes] += option.has_down ? 1 / options : 0;
    fixed_[kBuffers] +=
        option.store == kNone ? 0 : (option.store == shop.graph.unlimited_store() ? 2 : 1.3F) / options;
  }
  float mean_load = 1e-3F;
  for (const int machine : shop.machines)
    mean_load += shop.loads[machine] / static_cast<float>(shop.machines.size());
  fixed_[kOne] = 1;
  fixed_[kSize] = std::clamp(std::log(units_ / 12), -1.2F, 1.0F);
  fixed_[kFlow] = 1.5F * flow_of(shop) - 0.4F;
  fixed_[kUnits] = std::min(2 - 2 * static_cast<float>(shop.machines.size()) / units_, 1.4F);
  fixed_[kOptions] = std::min(options / steps - 1, 1.5F);
  fixed_[kNoSwaps] = shop.graph.swaps() ? 0 : 1;
  if (shop.graph.objective() == Objective::makespan) {
    fixed_[kPressure] =
        std::min(std::log(std::max(std::ranges::max(shop.loads) / mean_load, 1.0F)), 1.2F) - 0.2F;
  } else {
    late_share_ = late_share_of(shop);
  }
}

beam::Stage Stages::at(int steps_left) const {
  using namespace stage_input;
  const auto fading = [](float amount) { return 1 / (1 + amount * amount); };
  const float each = static_cast<float>(steps_left) / units_;
  beam::Stage stage = fixed_;
  stage[kFewJobsLeft] = 2 * fading(each / steps_per_job_) - 1;
  stage[kFewStepsLeft] = 2 * fading(each / 6) - 0.5F;
  stage[kLastSteps] = fading(each / 1.5F);
  stage[kPressure] += 0.6F * std::min(late_share_ * each / steps_per_job_, 5.0F);
  return stage;
}

}  // namespace blockshop::dispatch

#include "search/sampling.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace blockshop {
namespace {

// A subtree is taken to grow by exp(kGrowth) with each standard deviation of room.
constexpr double kGrowth = 1.25;
constexpr double kMostDeviations = 2.5;

std::vector<double> deviations_of(std::span<const SampledNode> samples) {
  double count = 0;
  double mean = 0;
  double squares = 0;
  for (const SampledNode& sample : samples) {
    if (!sample.room) continue;
    const double off = *sample.room - mean;
    mean += off / ++count;
    squares += off * (*sample.room - mean);
  }
  const double spread = squares > 0 ? std::sqrt(squares / count) : 1;
  std::vector<double> deviations;
  for (const SampledNode& sample : samples)
    deviations.push_back(sample.room
                             ? std::clamp((*sample.room - mean) / spread, -kMostDeviations, kMostDeviations)
                             : kMostDeviations);
  return deviations;
}

/// The factor that makes chances of the weights, which add up to `size` when those above 1 count as 1.
double chance_per_weight(std::vector<double> weights, std::size_t size) {
  std::sort(weights.begin(), weights.end());
  std::vector<double> sums(weights.size());
  std::partial_sum(weights.begin(), weights.end(), sums.begin());
  std::size_t last = weights.size() - 1;
  for (; size > 1 && static_cast<double>(size) * weights[last] > sums[last]; --last) --size;
  return static_cast<double>(size) / sums[last];
}

}  // namespace

// Systematic sampling in the order of room, so that every kind of node keeps its share.
void thin_out(std::span<SampledNode> samples, std::size_t size, std::mt19937_64& random) {
  if (samples.size() <= size) return;
  const std::vector<double> deviations = deviations_of(samples);
  std::vector<double> weights(samples.size());
  for (std::size_t index = 0; index < samples.size(); ++index)
    weights[index] = samples[index].stands_for * std::exp(kGrowth * deviations[index]);
  const double factor = chance_per_weight(weights, size);

  std::vector<std::size_t> order(samples.size());
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), random);
  std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return deviations[a] < deviations[b]; });
  double to_next_mark = std::uniform_real_distribution<double>(0, 1)(random);
  for (const std::size_t index : order) {
    const double chance = std::min(1.0, weights[index] * factor);
    to_next_mark -= chance;
    const bool is_kept = to_next_mark < 0;
    samples[index].stands_for *= is_kept ? 1 / chance : 0;
    to_next_mark += is_kept ? 1 : 0;
  }
}

}  // namespace blockshop

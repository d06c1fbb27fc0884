#include "learner.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

namespace blockshop::tuning {
namespace {

using namespace beam;

constexpr std::size_t kLessonsKept = 4000;
constexpr int kLessonsPerStep = 16;
constexpr float kDecay = 0.01F;
constexpr double kSharpnessRate = 0.002;

void add_scaled(Neurons& sum, float factor, const Neurons& neurons) {
  for (int neuron = 0; neuron < kNeurons; ++neuron) sum[neuron] += factor * neurons[neuron];
}

/// The softmax of scores where less is better.
std::vector<double> chances(std::vector<double> scores, double temperature) {
  const double best = *std::min_element(scores.begin(), scores.end());
  double sum = 0;
  for (double& score : scores) sum += score = std::exp(std::max((best - score) / temperature, -30.0));
  for (double& score : scores) score /= sum;
  return scores;
}

/// Calls `visit(inputs, share, weights, bias, cost)`, the last three as members, for each part of a score.
template <typename Visitor>
void visit_parts(const Example& example, Visitor visit) {
  using W = StageWeights;
  for (const auto& job : example.jobs) visit(job, 1.0F, &Network::job, &W::job_bias, &W::job_cost);
  for (const auto& machine : example.machines)
    visit(machine, 1.0F, &Network::machine, &W::machine_bias, &W::machine_cost);
  visit(example.move, 1.0F, &Network::move, &W::move_bias, &W::move_cost);
  for (const auto& [move, share] : example.passed)
    visit(move, share, &Network::move, &W::move_bias, &W::pass_cost);
}

}  // namespace

Network untrained_network(const Neurons& term_cost, std::mt19937_64& random) {
  Network network{};
  const auto fill = [&](auto& rows) {
    std::normal_distribution<float> normal(0, 1 / std::sqrt(static_cast<float>(rows.size())));
    for (Neurons& row : rows)
      for (float& weight : row) weight = normal(random);
  };
  fill(network.job);
  fill(network.machine);
  fill(network.move);
  network.staged[0].term_cost = term_cost;
  return network;
}

Learner::Learner(const Network& start) : network_(start), average_(std::bit_cast<FlatNetwork>(start)) {}

Network Learner::network() const { return std::bit_cast<Network>(average_); }

void Learner::learn(std::vector<Lesson> lessons, int studies, float rate, std::mt19937_64& random) {
  for (Lesson& lesson : lessons) {
    (kept_.size() < kLessonsKept ? kept_.emplace_back() : kept_[random() % kept_.size()]) = std::move(lesson);
    for (int count = 0; count < studies; ++count) {
      study(kept_[random() % kept_.size()]);
      if (++studies_ % kLessonsPerStep == 0) step(rate);
    }
  }
}

void Learner::study(const Lesson& lesson) {
  const StageWeights weights = network_.at(lesson.stage);
  std::vector<double> scores;
  std::vector<double> targets;
  hidden_.clear();
  for (const Example& example : lesson.examples) {
    Neurons costs{};
    visit_parts(example, [&](const auto& inputs, float share, auto layer, auto bias, auto cost) {
      Neurons hidden = weights.*bias;
      for (std::size_t input = 0; input < inputs.size(); ++input)
        add_scaled(hidden, inputs[input], (network_.*layer)[input]);
      for (int neuron = 0; neuron < kNeurons; ++neuron) {
        hidden[neuron] = std::max(hidden[neuron], 0.0F);
        costs[neuron] += share * hidden[neuron] * (weights.*cost)[neuron];
      }
      hidden_.push_back(hidden);
    });
    double score = std::accumulate(costs.begin(), costs.end(), example.elapsed);
    for (int term = 0; term < kTerms; ++term) score += weights.term_cost[term] * example.terms[term];
    scores.push_back(score);
    targets.push_back(example.target);
  }
  const double temperature = lesson.temperature / (lesson.by_survival ? sharpness_ : 1);
  const std::vector<double> wanted = chances(std::move(targets), lesson.temperature);
  const std::vector<double> given = chances(scores, temperature);
  if (lesson.by_survival) {
    double slope = 0;
    for (std::size_t index = 0; index < wanted.size(); ++index)
      slope += (given[index] - wanted[index]) * (scores[index] - scores[0]) / temperature;
    sharpness_ *= std::exp(kSharpnessRate * std::clamp(slope, -1.0, 1.0));
  }

  StageWeights slope{};
  const Neurons* hidden = hidden_.data();
  for (std::size_t index = 0; index < wanted.size(); ++index) {
    const Example& example = lesson.examples[index];
    const auto error = static_cast<float>(wanted[index] - given[index]);
    for (int term = 0; term < kTerms; ++term)
      slope.term_cost[term] +=
          error * static_cast<float>(example.terms[term] - lesson.examples[0].terms[term]);
    visit_parts(example, [&](const auto& inputs, float share, auto layer, auto bias, auto cost) {
      Neurons back;
      for (int neuron = 0; neuron < kNeurons; ++neuron)
        back[neuron] = (*hidden)[neuron] > 0 ? error * share * (weights.*cost)[neuron] : 0;
      add_scaled(slope.*cost, error * share, *hidden++);
      add_scaled(slope.*bias, 1, back);
      for (std::size_t input = 0; input < inputs.size(); ++input)
        add_scaled((gradient_.*layer)[input], inputs[input], back);
    });
  }
  using Rows = std::array<Neurons, sizeof(StageWeights) / sizeof(Neurons)>;
  const auto rows = std::bit_cast<Rows>(slope);
  for (int input = 0; input < kStageInputs; ++input) {
    auto sums = std::bit_cast<Rows>(gradient_.staged[input]);
    for (std::size_t row = 0; row < rows.size(); ++row) add_scaled(sums[row], lesson.stage[input], rows[row]);
    gradient_.staged[input] = std::bit_cast<StageWeights>(sums);
  }
}

void Learner::step(float rate) {
  auto weights = std::bit_cast<FlatNetwork>(network_);
  const auto gradient = std::bit_cast<FlatNetwork>(std::exchange(gradient_, {}));
  const float warmth = 1 - std::pow(0.998F, static_cast<float>(++steps_));
  rate *= warmth;
  for (std::size_t index = 0; index < weights.size(); ++index) {
    momentum_[index] += 0.1F * (gradient[index] - momentum_[index]);
    power_[index] += 0.002F * (gradient[index] * gradient[index] - power_[index]);
    weights[index] -=
        rate * (momentum_[index] / std::sqrt(power_[index] / warmth + 1e-6F) + kDecay * weights[index]);
    average_[index] += 0.004F * (weights[index] - average_[index]);
  }
  network_ = std::bit_cast<Network>(weights);
}

}  // namespace blockshop::tuning

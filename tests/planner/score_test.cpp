#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "planner/beam/expansion.hpp"
#include "plans.hpp"

namespace blockshop::testing {
namespace {

using beam::Expansion;
using beam::Network;
using beam::Neurons;
using beam::StageWeights;
using beam::State;

template <std::size_t kInputs>
double plain_cost(const std::array<float, kInputs>& inputs, const std::array<Neurons, kInputs>& weights,
                  const Neurons& bias, const Neurons& cost) {
  double sum = 0;
  for (int neuron = 0; neuron < beam::kNeurons; ++neuron) {
    double hidden = bias[neuron];
    for (std::size_t input = 0; input < kInputs; ++input) hidden += inputs[input] * weights[input][neuron];
    sum += std::max(hidden, 0.0) * cost[neuron];
  }
  return sum;
}

std::vector<double> plain_scores(const Expansion& expansion, const Network& network,
                                 const StageWeights& weights) {
  const beam::Features& features = expansion.features;
  double base = expansion.elapsed;
  for (int term = 0; term < beam::kTerms; ++term) base += features.terms[term] * weights.term_cost[term];
  for (int job = 0; job < features.job_count; ++job)
    base += plain_cost(features.jobs[job], network.job, weights.job_bias, weights.job_cost);
  for (int machine = 0; machine < expansion.shop.machines(); ++machine)
    base +=
        plain_cost(features.machines[machine], network.machine, weights.machine_bias, weights.machine_cost);

  std::vector<double> scores(expansion.children.size(), base);
  for (std::size_t child = 0; child < scores.size(); ++child) {
    scores[child] += plain_cost(expansion.moves[child], network.move, weights.move_bias, weights.move_cost);
    const Expansion::MoveGroup& own = expansion.groups[expansion.children[child].group];
    for (std::size_t other = 0; other < scores.size(); ++other) {
      const Expansion::MoveGroup& group = expansion.groups[expansion.children[other].group];
      if (group.time < own.time && group.machine != own.machine)
        scores[child] +=
            plain_cost(expansion.moves[other], network.move, weights.move_bias, weights.pass_cost) /
            group.children;
    }
  }
  return scores;
}

/// Makes random moves until the end or a deadlock, and shows each state's expansion.
template <typename Observer>
void wander(const Graph& graph, std::mt19937_64& random, Observer observe) {
  const beam::ShopView view(graph, Direction::forwards);
  const beam::StateArray states(view, 1);
  const State state = states[0];
  state.clear();
  Expansion expansion(view);
  std::vector<int> log;
  for (expansion.list(state); !expansion.children.empty() && !::testing::Test::HasFailure();
       expansion.list(state)) {
    observe(expansion, state);
    state.move(expansion.children[random() % expansion.children.size()].visit, log);
  }
}

TEST(Score, EqualsThePlainSumOnEveryTarget) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    std::mt19937_64 random(6);
    for (int round = 0; round < rounds(40); ++round) {
      const Graph graph(round == 1 ? generate(60, 5, 1) : varied_shop(random, round),
                        kBothRules[random() % 2]);
      const Network& network = beam::trained_network(beam::ShopView(graph, Direction::forwards));
      wander(graph, random, [&](Expansion& expansion, State state) {
        const StageWeights weights = network.at(stage_of(expansion.shop, state.totals().started));
        expansion.score(network, weights);
        const std::vector<double> expected = plain_scores(expansion, network, weights);
        for (std::size_t child = 0; child < expected.size(); ++child)
          ASSERT_NEAR(expansion.base + expansion.scores[child], expected[child], 1e-3);
      });
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

// The network knows nothing of inputs far outside those that it was trained on.
TEST(Score, HasSmallInputsAndFiniteTermsInAnyShop) {
  std::mt19937_64 random(7);
  for (int round = 0; round < rounds(600); ++round) {
    const Graph graph(round == 0 ? shop("0:0 1:0 / 1:0 0:0") : varied_shop(random, round),
                      kBothRules[random() % 2]);
    wander(graph, random, [&](const Expansion& expansion, State state) {
      const auto is_small = [](const auto& inputs) {
        return std::all_of(inputs.begin(), inputs.end(), [](float input) { return std::abs(input) < 25; });
      };
      const beam::Features& features = expansion.features;
      ASSERT_TRUE(is_small(stage_of(expansion.shop, state.totals().started)));
      ASSERT_TRUE(std::all_of(features.jobs.begin(), features.jobs.begin() + features.job_count, is_small));
      ASSERT_TRUE(std::all_of(features.machines.begin(), features.machines.end(), is_small));
      ASSERT_TRUE(std::all_of(expansion.moves.begin(),
                              expansion.moves.begin() + std::ssize(expansion.children), is_small));
      for (const double term : features.terms) ASSERT_TRUE(std::isfinite(term));
    });
  }
}

TEST(Features, SeesAClashAhead) {
  // The mean duration is 10. The first two jobs both want machine 2, from 10 and from 15.
  const Graph graph(shop("0:10 2:10 / 1:15 2:10 / 3:5"), Swaps::allowed);
  const beam::ShopView view(graph, Direction::forwards);
  const beam::StateArray states(view, 1);
  const State state = states[0];
  state.clear();
  std::vector<int> log;
  for (int job = 0; job < 2; ++job) state.move(view.first_visit(job), log);
  beam::Features features(view);
  features.compute(state);
  ASSERT_EQ(features.job_count, 2);
  EXPECT_NEAR(features.jobs[0][beam::job_input::kClash], 0.5, 1e-6);
  EXPECT_NEAR(features.jobs[1][beam::job_input::kClash], 0.5, 1e-6);
  EXPECT_NEAR(features.machines[graph.stay(1).machine][beam::machine_input::kGap], 0.5, 1e-6);
  EXPECT_EQ(features.machines[graph.stay(1).machine][beam::machine_input::kWaiting], 2);
  EXPECT_NEAR(features.least_left(), 2.5, 1e-6);
}

}  // namespace
}  // namespace blockshop::testing

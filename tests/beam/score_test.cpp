#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "beam/brood.hpp"
#include "plans.hpp"

namespace blockshop::testing {
namespace {

using beam::Brood;
using beam::Floor;
using beam::Network;
using beam::StageWeights;
using beam::Units;

template <std::size_t kInputs>
double plain_charge(const std::array<float, kInputs>& inputs, const std::array<Units, kInputs>& weights,
                    const Units& bias, const Units& charge) {
  double sum = 0;
  for (int unit = 0; unit < beam::kUnits; ++unit) {
    double hidden = bias[unit];
    for (std::size_t input = 0; input < kInputs; ++input) hidden += inputs[input] * weights[input][unit];
    sum += std::max(hidden, 0.0) * charge[unit];
  }
  return sum;
}

std::vector<double> plain_scores(const Brood& brood, const Network& network, const StageWeights& weights) {
  const beam::Outlook& outlook = brood.outlook;
  double base = brood.elapsed;
  for (int term = 0; term < beam::kTerms; ++term) base += outlook.terms[term] * weights.term_charge[term];
  for (int job = 0; job < outlook.job_count; ++job)
    base += plain_charge(outlook.jobs[job], network.job, weights.job_bias, weights.job_charge);
  for (int machine = 0; machine < brood.routes.machines(); ++machine)
    base += plain_charge(outlook.machines[machine], network.machine, weights.machine_bias,
                         weights.machine_charge);

  std::vector<double> scores(brood.children.size(), base);
  for (std::size_t child = 0; child < scores.size(); ++child) {
    scores[child] += plain_charge(brood.moves[child], network.move, weights.move_bias, weights.move_charge);
    const Brood::Turn& own = brood.turns[brood.children[child].turn];
    for (std::size_t other = 0; other < scores.size(); ++other) {
      const Brood::Turn& turn = brood.turns[brood.children[other].turn];
      if (turn.time < own.time && turn.machine != own.machine)
        scores[child] +=
            plain_charge(brood.moves[other], network.move, weights.move_bias, weights.pass_charge) /
            turn.children;
    }
  }
  return scores;
}

/// Makes random moves until the end or a deadlock, and shows each floor's brood.
template <typename Visit>
void wander(const Graph& graph, std::mt19937_64& random, Visit visit) {
  const beam::Routes routes(graph, beam::Direction::forwards);
  const beam::Floors floors(routes, 1);
  const Floor floor = floors[0];
  floor.clear();
  Brood brood(routes);
  std::vector<int> log;
  for (brood.list(floor); !brood.children.empty() && !::testing::Test::HasFailure(); brood.list(floor)) {
    visit(brood, floor);
    floor.move(brood.children[random() % brood.children.size()].leg, log);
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
      const Network& network = beam::trained_network(graph.swaps());
      wander(graph, random, [&](Brood& brood, Floor floor) {
        const StageWeights weights = network.at(stage_of(brood.routes, floor.totals().started));
        brood.score(network, weights);
        const std::vector<double> expected = plain_scores(brood, network, weights);
        for (std::size_t child = 0; child < expected.size(); ++child)
          ASSERT_NEAR(brood.base + brood.scores[child], expected[child], 1e-3);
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
    wander(graph, random, [&](const Brood& brood, Floor floor) {
      const auto is_small = [](const auto& inputs) {
        return std::all_of(inputs.begin(), inputs.end(), [](float input) { return std::abs(input) < 25; });
      };
      const beam::Outlook& outlook = brood.outlook;
      ASSERT_TRUE(is_small(stage_of(brood.routes, floor.totals().started)));
      ASSERT_TRUE(std::all_of(outlook.jobs.begin(), outlook.jobs.begin() + outlook.job_count, is_small));
      ASSERT_TRUE(std::all_of(outlook.machines.begin(), outlook.machines.end(), is_small));
      ASSERT_TRUE(
          std::all_of(brood.moves.begin(), brood.moves.begin() + std::ssize(brood.children), is_small));
      for (const double term : outlook.terms) ASSERT_TRUE(std::isfinite(term));
    });
  }
}

TEST(Outlook, SeesAClashAhead) {
  // One beat is 10. The first two jobs both want machine 2, from 10 and from 15.
  const Graph graph(shop("0:10 2:10 / 1:15 2:10 / 3:5"), Swaps::allowed);
  const beam::Routes routes(graph, beam::Direction::forwards);
  const beam::Floors floors(routes, 1);
  const Floor floor = floors[0];
  floor.clear();
  std::vector<int> log;
  for (int job = 0; job < 2; ++job) floor.move(routes.first_leg(job), log);
  beam::Outlook outlook(routes);
  outlook.survey(floor);
  constexpr int kFirstClash = 4 * beam::kLookahead;
  ASSERT_EQ(outlook.job_count, 2);
  EXPECT_NEAR(outlook.jobs[0][kFirstClash], 0.5, 1e-6);
  EXPECT_NEAR(outlook.jobs[1][kFirstClash], 0.5, 1e-6);
  EXPECT_NEAR(outlook.machines[graph.stay(1).machine][beam::Outlook::kGap], 0.5, 1e-6);
  EXPECT_EQ(outlook.machines[graph.stay(1).machine][beam::Outlook::kWaiting], 2);
  EXPECT_NEAR(outlook.least_left(), 2.5, 1e-6);
}

}  // namespace
}  // namespace blockshop::testing

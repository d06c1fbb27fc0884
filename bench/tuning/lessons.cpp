#include "lessons.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "planner/beam/beam.hpp"

namespace blockshop::tuning {
namespace {

using namespace beam;

constexpr int kMainWidth = 24;
constexpr int kTrialWidth = 3;
constexpr int kLessonsPerShop = 48;
constexpr std::size_t kParents = 5;
constexpr std::size_t kChildrenEach = 2;
/// A state whose ring has swapped skips levels, so each level is judged by the best of this many.
constexpr int kWindow = 3;
constexpr double kDeadlockRegret = 1000;
constexpr double kUnknown = std::numeric_limits<double>::infinity();

struct Trial {
  int level;
  Lesson lesson;
  std::vector<std::vector<double>> bests;  // for each example, by level from here
};

/// The best score on each level of a short search. After a deadlock there are none.
std::vector<double> search_from(Beam& rollout, State parent, int visit, int depth) {
  std::vector<double> bests(depth + 1, kUnknown);
  rollout.restart(parent, visit);
  for (bool is_last = false; !is_last;) {
    is_last = rollout.done();
    const Beam::Tally tally = rollout.tally_level();
    const int step = tally.level - parent.totals().started;
    if (rollout.evictions() > 0) return std::vector(depth + 1, kUnknown);
    if (step > depth) break;
    if (tally.survivors > 0) bests[step] = tally.best;
    if (step == depth) break;
  }
  return bests;
}

Trial try_level(std::vector<State> states, Expansion& expansion, Beam& rollout, const Network& network,
                std::mt19937_64& random) {
  const ShopView& shop = expansion.shop;
  const int level = states.front().totals().started;
  const int depth = std::min(shop.machines() + 8, shop.stays() - level);
  Trial trial{level, {stage_of(shop, level), std::sqrt(shop.machines())}};
  const StageWeights weights = network.at(trial.lesson.stage);
  std::shuffle(states.begin(), states.end(), random);
  if (states.size() > kParents) states.erase(states.begin() + kParents, states.end());
  for (const State state : states) {
    expansion.list(state);
    expansion.score(network, weights);
    for (const int child : likely_children(std::span(expansion.scores).first(expansion.children.size()),
                                           kChildrenEach, random)) {
      trial.lesson.examples.push_back(example_of(expansion, child));
      trial.bests.push_back(search_from(rollout, state, expansion.children[child].visit, depth));
    }
  }
  return trial;
}

/// How far a short search is behind the main beam, on average over its later levels.
double regret_of(std::vector<double> bests, const double* usual, bool reaches_end) {
  const int last = static_cast<int>(bests.size()) - 1;
  for (int step = 0; step <= last; ++step) bests[step] -= usual[step];
  if (reaches_end) return bests[last];
  double sum = 0;
  int count = 0;
  for (int step = last / 2; step + kWindow <= last + 1; ++step) {
    const double best = *std::min_element(&bests[step], &bests[step] + kWindow);
    if (!std::isfinite(best)) continue;
    sum += best;
    ++count;
  }
  return count > 0 ? sum / count : kUnknown;
}

}  // namespace

Example example_of(const Expansion& expansion, int child) {
  const Features& features = expansion.features;
  Example example{{features.jobs.begin(), features.jobs.begin() + features.job_count},
                  {features.machines.begin(), features.machines.begin() + expansion.shop.machines()},
                  features.terms,
                  expansion.elapsed,
                  expansion.moves[child]};
  for (int other = 0; other < child; ++other) {
    const Expansion::MoveGroup& group = expansion.groups[expansion.children[other].group];
    if (expansion.groups[expansion.children[child].group].passes_over(group))
      example.passed.emplace_back(expansion.moves[other], 1.0F / static_cast<float>(group.children));
  }
  return example;
}

std::vector<Lesson> rollout_lessons(const ShopView& shop, const Network& network, std::mt19937_64& random) {
  Beam main(shop, network, kMainWidth);
  Beam rollout(shop, network, kTrialWidth);
  Expansion expansion(shop);
  std::bernoulli_distribution is_tried(std::min(0.3, 1.0 * kLessonsPerShop / shop.stays()));
  std::vector<double> usual(shop.stays() + 1, std::nan(""));
  std::vector<Trial> trials;
  for (bool is_last = false; !is_last && main.evictions() == 0;) {
    is_last = main.done();
    if (!is_last && is_tried(random))
      trials.push_back(try_level(main.front(), expansion, rollout, network, random));
    const Beam::Tally tally = main.tally_level();
    if (tally.survivors > 0) usual[tally.level] = tally.mean;
  }
  for (std::size_t level = 1; level < usual.size(); ++level)
    if (std::isnan(usual[level])) usual[level] = usual[level - 1];

  std::vector<Lesson> lessons;
  for (Trial& trial : trials) {
    auto& examples = trial.lesson.examples;
    double best = kUnknown;
    for (std::size_t index = 0; index < examples.size(); ++index) {
      const bool reaches_end = trial.level + std::ssize(trial.bests[index]) > shop.stays();
      examples[index].target = regret_of(trial.bests[index], &usual[trial.level], reaches_end);
      best = std::min(best, examples[index].target);
    }
    if (examples.size() < 2 || !std::isfinite(best)) continue;
    for (Example& example : examples) example.target = std::min(example.target - best, kDeadlockRegret);
    lessons.push_back(std::move(trial.lesson));
  }
  return lessons;
}

}  // namespace blockshop::tuning

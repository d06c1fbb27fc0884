#include "lessons.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "beam/beam.hpp"

namespace blockshop::tuning {
namespace {

using namespace beam;

constexpr int kMainWidth = 24;
constexpr int kTrialWidth = 3;
constexpr int kLessonsPerShop = 48;
constexpr std::size_t kParents = 5;
constexpr std::size_t kChildrenEach = 2;
/// A floor whose ring has turned skips levels, so each level is judged by the best of this many.
constexpr int kWindow = 3;
constexpr double kDeadlockRegret = 1000;
constexpr double kUnknown = std::numeric_limits<double>::infinity();

struct Trial {
  int level;
  Lesson lesson;
  std::vector<std::vector<double>> bests;  // for each example, by level from here
};

/// The best score on each level of a short search. After a deadlock there are none.
std::vector<double> search_from(Beam& scout, Floor parent, int leg, int depth) {
  std::vector<double> bests(depth + 1, kUnknown);
  scout.restart(parent, leg);
  while (!scout.done()) {
    const Beam::Tally tally = scout.advance_level();
    const int step = tally.level - parent.totals().started;
    if (scout.evictions() > 0) return std::vector(depth + 1, kUnknown);
    if (step > depth) break;
    if (tally.survivors > 0) bests[step] = tally.best;
    if (step == depth) break;
  }
  return bests;
}

Trial try_level(std::vector<Floor> floors, Brood& brood, Beam& scout, const Network& network,
                std::mt19937_64& random) {
  const Routes& routes = brood.routes;
  const int level = floors.front().totals().started;
  const int depth = std::min(routes.machines() + 8, routes.stays() - level);
  Trial trial{level, {stage_of(routes, level), std::sqrt(routes.machines())}};
  const StageWeights weights = network.at(trial.lesson.stage);
  std::shuffle(floors.begin(), floors.end(), random);
  if (floors.size() > kParents) floors.erase(floors.begin() + kParents, floors.end());
  for (const Floor floor : floors) {
    brood.list(floor);
    brood.score(network, weights);
    std::vector<std::pair<float, int>> ranking;
    ranking.reserve(brood.children.size());
    for (int child = 0; child < std::ssize(brood.children); ++child)
      ranking.emplace_back(brood.scores[child] - std::extreme_value_distribution(0.0F, 1.0F)(random), child);
    std::sort(ranking.begin(), ranking.end());
    ranking.resize(std::min(ranking.size(), kChildrenEach));
    for (const auto& [noisy_score, child] : ranking) {
      trial.lesson.examples.push_back(example_of(brood, child));
      trial.bests.push_back(search_from(scout, floor, brood.children[child].leg, depth));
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

Example example_of(const Brood& brood, int child) {
  const Outlook& outlook = brood.outlook;
  Example example{{outlook.jobs.begin(), outlook.jobs.begin() + outlook.job_count},
                  {outlook.machines.begin(), outlook.machines.begin() + brood.routes.machines()},
                  outlook.terms,
                  brood.elapsed,
                  brood.moves[child]};
  for (int other = 0; other < child; ++other) {
    const Brood::Turn& turn = brood.turns[brood.children[other].turn];
    if (brood.turns[brood.children[child].turn].passes_over(turn))
      example.passed.emplace_back(brood.moves[other], 1.0F / static_cast<float>(turn.children));
  }
  return example;
}

std::vector<Lesson> scouting_lessons(const Routes& routes, const Network& network, std::mt19937_64& random) {
  Beam main(routes, network, kMainWidth);
  Beam scout(routes, network, kTrialWidth);
  Brood brood(routes);
  std::bernoulli_distribution is_tried(std::min(0.3, 1.0 * kLessonsPerShop / routes.stays()));
  std::vector<double> usual(routes.stays() + 1, std::nan(""));
  std::vector<Trial> trials;
  while (!main.done() && main.evictions() == 0) {
    const std::vector<Floor> front = main.front();
    if (front.front().totals().started < routes.stays() && is_tried(random))
      trials.push_back(try_level(front, brood, scout, network, random));
    const Beam::Tally tally = main.advance_level();
    if (tally.survivors > 0) usual[tally.level] = tally.mean;
  }
  for (std::size_t level = 1; level < usual.size(); ++level)
    if (std::isnan(usual[level])) usual[level] = usual[level - 1];

  std::vector<Lesson> lessons;
  for (Trial& trial : trials) {
    auto& examples = trial.lesson.examples;
    double best = kUnknown;
    for (std::size_t index = 0; index < examples.size(); ++index) {
      const bool reaches_end = trial.level + std::ssize(trial.bests[index]) > routes.stays();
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

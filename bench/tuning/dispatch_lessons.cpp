#include <cmath>
#include <deque>
#include <numeric>

#include "lessons.hpp"
#include "planner/dispatch/beam.hpp"

namespace blockshop::tuning {
namespace {

using dispatch::Beam;
using dispatch::Expansion;
using dispatch::kNone;
using dispatch::State;
using dispatch::StateArray;

constexpr int kSurvivalWidth = 48;
constexpr double kQuestionsPerShop = 40;
/// Is added to each count of descendants, since the logarithm of zero is infinite.
constexpr double kTrace = 1e-6;

constexpr int kMainWidth = 16;
constexpr int kTrialWidth = 3;
constexpr double kTrialsPerShop = 24;
constexpr std::size_t kParents = 5;
constexpr std::size_t kChildrenEach = 2;
constexpr double kDeadlockRegret = 1000;
constexpr double kUnknown = std::numeric_limits<double>::infinity();

Example example_of(const Expansion& expansion, int child) {
  const dispatch::Features& features = expansion.features;
  Example example{{features.jobs().begin(), features.jobs().end()},
                  {features.machines().begin(), features.machines().end()},
                  features.terms,
                  features.elapsed,
                  expansion.inputs[child]};
  for (int other = 0; other < child; ++other)
    if (expansion.passes_over(child, other))
      example.passed.emplace_back(expansion.inputs[other], expansion.shares[other]);
  return example;
}

/// A lesson whose targets are not yet known.
struct Question {
  int levels_left;
  Lesson lesson;
  std::vector<int> ancestors;  // by living state: its example, or kNone
};

Question ask(Beam& beam, StateArray& parents, Expansion& expansion, double temperature) {
  Question question{beam.levels_left(), {beam.stages().at(beam.levels_left() + 1), temperature, {}, true}};
  int listed = kNone;
  for (const auto& [parent, child] : beam.origins()) {
    question.ancestors.push_back(child == kNone ? kNone : static_cast<int>(question.lesson.examples.size()));
    if (child == kNone) continue;
    if (std::exchange(listed, parent) != parent) expansion.list(parents[parent], false);
    question.lesson.examples.push_back(example_of(expansion, child));
  }
  return question;
}

/// Sets the targets. False if no example has a descendant. At the end only the best plans count.
bool answer(Question& question, Beam& beam) {
  std::vector<double> heirs(question.lesson.examples.size(), kTrace);
  bool found = false;
  for (std::size_t living = 0; living < question.ancestors.size(); ++living) {
    if (question.ancestors[living] == kNone ||
        (beam.done() && beam.states()[living].totals.score > beam.best_score()))
      continue;
    heirs[question.ancestors[living]] += 1;
    found = true;
  }
  for (std::size_t index = 0; index < heirs.size(); ++index)
    question.lesson.examples[index].target = -question.lesson.temperature * std::log(heirs[index]);
  return found && heirs.size() > 1;
}

/// The best score on each level of a short search from a child. After a deadlock there are none.
std::vector<double> search_from(Beam& rollout, const State& child, int levels_left, int depth) {
  std::vector<double> bests;
  --child.totals.levels_ahead;
  rollout.restart(child, levels_left - 1);
  while (std::ssize(bests) < depth) {
    rollout.advance_level();
    if (rollout.has_died()) return std::vector(depth, kUnknown);
    bests.push_back(rollout.best_score());
  }
  return bests;
}

/// Each example's target is how far its search is behind the best, on average over the levels from `first`
/// on.
bool set_regrets(Lesson& lesson, const std::vector<std::vector<double>>& bests, std::size_t first) {
  std::vector<double> leading(bests.front().size(), kUnknown);
  for (const auto& own : bests) std::ranges::transform(leading, own, leading.begin(), std::ranges::min);
  bool found = false;
  for (std::size_t index = 0; index < bests.size(); ++index) {
    double sum = 0;
    int count = 0;
    for (std::size_t level = first; level < leading.size(); ++level) {
      if (!std::isfinite(bests[index][level])) continue;
      sum += bests[index][level] - leading[level];
      ++count;
    }
    lesson.examples[index].target = count > 0 ? sum / count : kDeadlockRegret;
    found |= count > 0;
  }
  return found;
}

double temperature_of(const dispatch::Shop& shop) { return std::sqrt(shop.units); }

}  // namespace

std::vector<Lesson> ruled_survival_lessons(const dispatch::Shop& shop, const beam::Network& network,
                                           std::mt19937_64& random) {
  Beam beam(shop, network, dispatch::beginning_of(shop.graph), kSurvivalWidth);
  Expansion expansion(shop);
  const int ahead = 2 * (static_cast<int>(shop.units) + 4);
  std::bernoulli_distribution is_asked(std::min(0.25, kQuestionsPerShop / beam.levels_left()));
  std::deque<Question> open;
  std::vector<Lesson> lessons;
  while (!beam.done()) {
    std::optional<StateArray> parents;
    if (beam.levels_left() > 1 && is_asked(random)) parents = beam.states();
    beam.advance_level();
    if (beam.has_died()) break;
    for (Question& question : open) {
      std::vector<int> ancestors;
      for (const Beam::Origin& origin : beam.origins())
        ancestors.push_back(question.ancestors[origin.parent]);
      question.ancestors = std::move(ancestors);
    }
    for (; !open.empty() && (beam.done() || open.front().levels_left - ahead >= beam.levels_left());
         open.pop_front())
      if (answer(open.front(), beam)) lessons.push_back(std::move(open.front().lesson));
    if (parents) open.push_back(ask(beam, *parents, expansion, temperature_of(shop)));
  }
  return lessons;
}

std::vector<Lesson> ruled_rollout_lessons(const dispatch::Shop& shop, const beam::Network& network,
                                          std::mt19937_64& random) {
  Beam main(shop, network, dispatch::beginning_of(shop.graph), kMainWidth);
  Beam rollout(shop, network, dispatch::beginning_of(shop.graph), kTrialWidth);
  Expansion expansion(shop);
  StateArray built(shop);
  built.resize(1);
  std::bernoulli_distribution is_tried(std::min(0.3, kTrialsPerShop / main.levels_left()));
  std::vector<Lesson> lessons;
  for (; main.levels_left() > 1 && !main.has_died(); main.advance_level()) {
    if (!is_tried(random)) continue;
    const int left = main.levels_left();
    const int depth = std::min(left - 1, static_cast<int>(1.5F * shop.units) + 8);
    Lesson lesson{main.stages().at(left), temperature_of(shop)};
    const beam::StageWeights weights = network.at(lesson.stage);
    std::vector<std::size_t> parents(main.states().size());
    std::iota(parents.begin(), parents.end(), 0);
    std::erase_if(parents, [&](std::size_t parent) { return main.states()[parent].totals.levels_ahead > 0; });
    std::ranges::shuffle(parents, random);
    parents.resize(std::min(parents.size(), kParents));
    std::vector<std::vector<double>> bests;
    for (const std::size_t parent : parents) {
      expansion.list(main.states()[parent], false);
      expansion.score(network, weights);
      for (const int child : likely_children(std::span(expansion.scores).first(expansion.children.size()),
                                             kChildrenEach, random)) {
        const State state = built.copy(main.states()[parent], 0);
        state.play(expansion.children[child], expansion.actions.moves(), nullptr);
        if (shop.may_deadlock && expansion.actions.is_deadlocked(
                                     state, expansion.actions.moves()[expansion.children[child].first].job))
          continue;
        lesson.examples.push_back(example_of(expansion, child));
        bests.push_back(search_from(rollout, state, left, depth));
      }
    }
    if (bests.size() > 1 && set_regrets(lesson, bests, depth == left - 1 ? depth - 1 : depth / 2))
      lessons.push_back(std::move(lesson));
  }
  return lessons;
}

}  // namespace blockshop::tuning

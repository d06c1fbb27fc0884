#include <algorithm>
#include <cmath>
#include <deque>
#include <span>
#include <unordered_map>
#include <utility>

#include "lessons.hpp"
#include "planner/beam/beam.hpp"

namespace blockshop::tuning {
namespace {

using namespace beam;
using Trails = std::vector<std::pair<State, std::vector<int>>>;

constexpr int kBeamWidth = 64;
constexpr double kQuestionsPerShop = 80;
/// Is added to each count of descendants, since the logarithm of zero is infinite.
constexpr double kTrace = 1e-6;

/// A lesson whose targets are not yet known.
struct Question {
  std::size_t level;
  Lesson lesson;
  std::vector<std::uint64_t> trails;  // of its examples
};

std::uint64_t extended(std::uint64_t trail, int visit) {
  return (trail + visit) * 0x9e3779b97f4a7c15 ^ trail >> 32;
}

std::uint64_t hash_of(std::span<const int> visits) {
  std::uint64_t trail = 0;
  for (const int visit : visits) trail = extended(trail, visit);
  return trail;
}

/// The children that will survive the next level: the best one for each of the best keys.
Question ask(const Trails& trails, std::size_t level, Expansion& expansion, const Network& network) {
  const ShopView& shop = expansion.shop;
  Question question{level, {stage_of(shop, static_cast<int>(level)), std::sqrt(shop.machines()), {}, true}};
  const StageWeights weights = network.at(question.lesson.stage);
  struct Child {
    double score;
    std::size_t parent;
    int index;
  };
  std::unordered_map<std::uint64_t, Child> by_key;
  for (std::size_t parent = 0; parent < trails.size(); ++parent) {
    const auto& [state, visits] = trails[parent];
    if (visits.size() != level) continue;
    expansion.list(state);
    expansion.score(network, weights);
    const bool is_late = shop.stays() - static_cast<int>(level) <= shop.machines();
    for (int index = 0; index < std::ssize(expansion.children); ++index) {
      const Child child{expansion.base + expansion.scores[index], parent, index};
      const std::uint64_t key =
          (is_late ? parent : state.totals().key) + key_of(expansion.children[index].visit);
      Child& best = by_key.try_emplace(key, child).first->second;
      if (child.score < best.score) best = child;
    }
  }
  std::vector<Child> children;
  children.reserve(by_key.size());
  for (const auto& [key, child] : by_key) children.push_back(child);
  std::ranges::sort(children, {}, &Child::score);
  children.resize(std::min<std::size_t>(children.size(), kBeamWidth));
  std::ranges::stable_sort(children, {}, &Child::parent);
  std::size_t listed = trails.size();
  for (const Child& child : children) {
    const auto& [state, visits] = trails[child.parent];
    if (std::exchange(listed, child.parent) != child.parent) expansion.list(state);
    question.lesson.examples.push_back(example_of(expansion, child.index));
    question.trails.push_back(extended(hash_of(visits), expansion.children[child.index].visit));
  }
  return question;
}

/// Sets the targets. False if no example has a descendant among the trails.
bool answer(Question& question, const Trails& trails) {
  std::vector<double> heirs(question.trails.size(), kTrace);
  bool found = false;
  for (const auto& [state, visits] : trails) {
    const auto ancestor = std::ranges::find(question.trails, hash_of({visits.data(), question.level + 1}));
    if (ancestor == question.trails.end()) continue;
    heirs[ancestor - question.trails.begin()] += 1;
    found = true;
  }
  for (std::size_t index = 0; index < heirs.size(); ++index)
    question.lesson.examples[index].target = -question.lesson.temperature * std::log(heirs[index]);
  return found && heirs.size() > 1;
}

}  // namespace

std::vector<Lesson> survival_lessons(const ShopView& shop, const Network& network, std::mt19937_64& random) {
  Beam beam(shop, network, kBeamWidth);
  Expansion expansion(shop);
  const auto stays = static_cast<std::size_t>(shop.stays());
  const auto ahead = 2 * static_cast<std::size_t>(shop.machines() + 4);
  std::bernoulli_distribution is_asked(std::min(0.25, kQuestionsPerShop / shop.stays()));
  std::deque<Question> open;
  std::vector<Lesson> lessons;
  for (; beam.evictions() == 0; beam.advance_level()) {
    const auto level = static_cast<std::size_t>(beam.front().front().totals().started);
    const bool is_end = level == stays;
    if (!is_end && !is_asked(random)) continue;
    Trails trails = beam.trails();
    if (is_end) {
      const auto makespan = [](const auto& trail) { return trail.first.makespan(); };
      const Ticks best = makespan(std::ranges::min(trails, {}, makespan));
      std::erase_if(trails, [&](const auto& trail) { return makespan(trail) > best; });
    }
    for (; !open.empty() && (is_end || open.front().level + ahead <= level); open.pop_front())
      if (answer(open.front(), trails)) lessons.push_back(std::move(open.front().lesson));
    if (is_end) break;
    open.push_back(ask(trails, level, expansion, network));
  }
  return lessons;
}

}  // namespace blockshop::tuning

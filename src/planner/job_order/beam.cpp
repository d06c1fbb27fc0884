#include "planner/job_order/beam.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <random>
#include <unordered_map>
#include <utility>

namespace blockshop::job_order {
namespace {

constexpr float kAlwaysFree = std::numeric_limits<float>::lowest();
/// Near the end few sets of jobs are left, and only the exact end can tell their orders apart. So in this
/// many last levels, children of different parents are no duplicates.
constexpr int kLastLevels = 3;

constexpr Effort kBlockEffortPerJob = 12;
constexpr Effort kBlockEffortPerVisit = 2;
constexpr Effort kOfferEffort = 18;
constexpr Effort kBuildEffort = 30;
constexpr Effort kBuildEffortPerMachine = 3;

int blocks_for(std::size_t states) { return static_cast<int>((states + kBlockStates - 1) / kBlockStates); }

}  // namespace

Beam::Beam(const Routes& routes, Window window, std::span<const float> prices, int width)
    : BeamDriver(static_cast<int>(window.jobs.size()), width),
      routes_(routes),
      window_(std::move(window)),
      rows_(routes.outside() + 1),
      next_equal_(window_.jobs.size(), Graph::kNone) {
  resize(current_, 1);
  current_.scores[0][0] = 0;
  const Time origin = std::ranges::max(window_.before);
  for (int machine = 0; machine < routes.machines(); ++machine)
    current_.profiles[machine][0] = routes.scaled(window_.before[machine] - origin);

  std::minstd_rand random;
  std::unordered_map<int, int> last_equal;
  for (int position = 0; position < std::ssize(window_.jobs); ++position) {
    const int job = window_.jobs[position];
    credits_.push_back(routes.work(job) + prices[job]);
    keys_.push_back(random() * 0x9e3779b97f4a7c15);
    const auto [last, is_first] = last_equal.try_emplace(routes.first_equal(job), position);
    if (!is_first) next_equal_[std::exchange(last->second, position)] = position;
    current_.open[position] = is_first ? 1 : 0;
  }
}

double Beam::expected_effort_per_width(const Graph& graph, int jobs) {
  const double visits = static_cast<double>(graph.stays()) / graph.jobs();
  const double scoring = jobs / 2.0 * (kBlockEffortPerJob + kBlockEffortPerVisit * visits) / kBlockStates;
  return jobs *
         (scoring + 4 * kOfferEffort + kBuildEffort + kBuildEffortPerMachine * graph.machines() + jobs / 4.0);
}

int Beam::max_width(const Graph& graph, int jobs, std::size_t bytes) {
  constexpr std::size_t kOtherBytes = 1000;  // for the shortlist and the history
  return static_cast<int>(1 + bytes / (kOtherBytes + 3 * sizeof(float) * graph.machines() + jobs / 3));
}

void Beam::resize(Level& level, int states) const {
  const std::size_t blocks = blocks_for(states);
  level.keys.resize(states);
  level.scores.resize(blocks);
  level.open.assign(blocks * window_.jobs.size(), 0);
  const std::size_t ready = level.profiles.size() / rows_;
  if (blocks > ready) level.profiles.resize(blocks * rows_);
  for (std::size_t block = ready; block < blocks; ++block)
    level.profiles[block * rows_ + routes_.outside()].fill(kAlwaysFree);
}

Beam::LevelBegun Beam::begin_level() { return {blocks_for(current_.keys.size()), width()}; }

Effort Beam::expand(int block) {
  Effort effort = 0;
  const int jobs = static_cast<int>(window_.jobs.size());
  const std::uint32_t* open = &current_.open[static_cast<std::size_t>(block) * jobs];
  const Row* profiles = &current_.profiles[static_cast<std::size_t>(block) * rows_];
  const std::uint64_t parent_factor = levels_left() <= kLastLevels ? keys_[0] : 0;
  Row scores;
  for (int position = 0; position < jobs; ++position) {
    if (open[position] == 0) continue;
    const std::span<const Visit> visits = routes_.visits(window_.jobs[position]);
    std::uint32_t lanes = open[position] & score_children_(profiles, current_.scores[block], visits,
                                                           credits_[position], cutoff(), scores);
    effort += kBlockEffortPerJob + kBlockEffortPerVisit * std::ssize(visits);
    for (; lanes != 0; lanes &= lanes - 1, effort += kOfferEffort) {
      const int lane = std::countr_zero(lanes);
      const int parent = block * kBlockStates + lane;
      const std::uint64_t key = current_.keys[parent] + 3 * keys_[position] + parent * parent_factor;
      offer({scores[lane], static_cast<std::uint32_t>(key >> 32), parent, position});
    }
  }
  return effort;
}

int Beam::begin_building() {
  best_score_ = std::ranges::min(survivors(), {}, &planner::Candidate::score).score;
  resize(next_, static_cast<int>(survivors().size()));
  return blocks_for(survivors().size());
}

Effort Beam::build(int block) {
  const std::size_t jobs = window_.jobs.size();
  const int first = block * kBlockStates;
  const int lanes = std::min(kBlockStates, static_cast<int>(survivors().size()) - first);
  Row* profiles = &next_.profiles[static_cast<std::size_t>(block) * rows_];
  std::uint32_t* open = &next_.open[block * jobs];
  for (int lane = 0; lane < lanes; ++lane) {
    const planner::Candidate& child = survivors()[first + lane];
    add_state(child.parent);
    record(child.action);
    next_.keys[first + lane] = current_.keys[child.parent] + keys_[child.action];
    next_.scores[block][lane] = child.score - best_score_;

    const std::size_t parent_block = child.parent / kBlockStates;
    const int parent_lane = child.parent % kBlockStates;
    const std::uint32_t* parent_open = &current_.open[parent_block * jobs];
    for (std::size_t position = 0; position < jobs; ++position)
      open[position] |= (parent_open[position] >> parent_lane & 1U) << lane;
    open[child.action] &= ~(1U << lane);
    if (next_equal_[child.action] != Graph::kNone) open[next_equal_[child.action]] |= 1U << lane;

    const Row* parent_profiles = &current_.profiles[parent_block * rows_];
    for (int machine = 0; machine < routes_.machines(); ++machine)
      profiles[machine][lane] = parent_profiles[machine][parent_lane];
    const std::span<const Visit> visits = routes_.visits(window_.jobs[child.action]);
    float time = profiles[visits.front().machine][lane];
    for (const Visit& visit : visits)
      profiles[visit.machine][lane] = time =
          std::max(time + visit.duration, profiles[visit.next_machine][lane]);
  }
  return lanes * (kBuildEffort + kBuildEffortPerMachine * routes_.machines() + static_cast<Effort>(jobs / 4));
}

Beam::LevelEnded Beam::end_level() {
  std::swap(current_, next_);
  return {level() + 1, 200};
}

float Beam::end_of(int state) const {
  const int lane = state % kBlockStates;
  if (window_.after.empty()) return current_.scores[state / kBlockStates][lane];
  const Row* profiles = &current_.profiles[static_cast<std::size_t>(state / kBlockStates) * rows_];
  float end = kAlwaysFree;
  for (int machine = 0; machine < routes_.machines(); ++machine)
    end = std::max(end, profiles[machine][lane] + routes_.scaled(window_.after[machine] - window_.after[0]));
  return end;
}

std::vector<int> Beam::order() const {
  std::pair best(end_of(0), 0);
  for (int state = 1; state < std::ssize(current_.keys); ++state)
    best = std::min(best, {end_of(state), state});
  std::vector<int> jobs = actions_of(best.second);
  for (int& job : jobs) job = window_.jobs[job];
  return jobs;
}

}  // namespace blockshop::job_order

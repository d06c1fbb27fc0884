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
/// Near the end few sets of jobs are left, and only the exact end can tell their orders apart.
constexpr int kLastLevels = 3;

constexpr Effort kBlockEffortPerJob = 12;
constexpr Effort kBlockEffortPerVisit = 2;
constexpr Effort kOfferEffort = 18;
constexpr Effort kBuildEffort = 30;
constexpr Effort kBuildEffortPerMachine = 3;

int blocks_for(std::size_t states) { return static_cast<int>((states + kBlockStates - 1) / kBlockStates); }

}  // namespace

Beam::Beam(const Routes& routes, Window window, std::span<const float> prices, int width)
    : routes_(routes),
      window_(std::move(window)),
      width_(width),
      rows_(routes.outside() + 1),
      next_equal_(window_.jobs.size(), Graph::kNone) {
  resize(current_, 1);
  current_.states[0] = {0, planner::History::kRoot};
  current_.scores[0][0] = 0;
  const Time origin = std::ranges::max(window_.before);
  for (int machine = 0; machine < routes.machines(); ++machine)
    current_.profiles[machine][0] = routes.scaled(window_.before[machine] - origin);

  std::minstd_rand random;
  std::unordered_map<int, int> last_equal;
  for (int place = 0; place < std::ssize(window_.jobs); ++place) {
    const int job = window_.jobs[place];
    credits_.push_back(routes.work(job) + prices[job]);
    keys_.push_back(random() * 0x9e3779b97f4a7c15);
    const auto [last, is_first] = last_equal.try_emplace(routes.first_equal(job), place);
    if (!is_first) next_equal_[std::exchange(last->second, place)] = place;
    current_.open[place] = is_first ? 1 : 0;
  }
  shortlist_.reset(width_);
}

double Beam::effort_per_width(const Graph& graph, int jobs) {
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
  level.states.resize(states);
  level.scores.resize(blocks);
  level.open.assign(blocks * window_.jobs.size(), 0);
  const std::size_t ready = level.profiles.size() / rows_;
  if (blocks > ready) level.profiles.resize(blocks * rows_);
  for (std::size_t block = ready; block < blocks; ++block)
    level.profiles[block * rows_ + routes_.outside()].fill(kAlwaysFree);
}

Effort Beam::advance(Effort budget) {
  for (effort_ = 1; effort_ <= budget && !done();) {
    if (survivors_ != nullptr) {
      build(block_++);
      if (block_ == blocks_for(survivors_->size())) end_level();
    } else if (block_ < blocks_for(current_.states.size())) {
      expand(block_++);
    } else {
      survivors_ = &shortlist_.close();
      best_score_ = std::ranges::min(*survivors_, {}, &planner::Candidate::score).score;
      resize(next_, static_cast<int>(survivors_->size()));
      block_ = 0;
    }
  }
  return effort_;
}

void Beam::expand(int block) {
  const int jobs = static_cast<int>(window_.jobs.size());
  const std::uint32_t* open = &current_.open[static_cast<std::size_t>(block) * jobs];
  const Row* profiles = &current_.profiles[static_cast<std::size_t>(block) * rows_];
  const std::uint64_t parent_factor = jobs - level_ <= kLastLevels ? keys_[0] : 0;
  Row scores;
  for (int place = 0; place < jobs; ++place) {
    if (open[place] == 0) continue;
    const std::span<const Visit> visits = routes_.visits(window_.jobs[place]);
    std::uint32_t lanes = open[place] & score_children_(profiles, current_.scores[block], visits,
                                                        credits_[place], shortlist_.cutoff(), scores);
    effort_ += kBlockEffortPerJob + kBlockEffortPerVisit * std::ssize(visits);
    for (; lanes != 0; lanes &= lanes - 1, effort_ += kOfferEffort) {
      const int lane = std::countr_zero(lanes);
      const int parent = block * kBlockStates + lane;
      const std::uint64_t key = current_.states[parent].key + 3 * keys_[place] + parent * parent_factor;
      shortlist_.offer({scores[lane], static_cast<std::uint32_t>(key >> 32), parent, place});
    }
  }
}

void Beam::build(int block) {
  const std::size_t jobs = window_.jobs.size();
  const int first = block * kBlockStates;
  const int lanes = std::min(kBlockStates, static_cast<int>(survivors_->size()) - first);
  Row* profiles = &next_.profiles[static_cast<std::size_t>(block) * rows_];
  std::uint32_t* open = &next_.open[block * jobs];
  for (int lane = 0; lane < lanes; ++lane) {
    const planner::Candidate& child = (*survivors_)[first + lane];
    const State& parent = current_.states[child.parent];
    next_.states[first + lane] = {parent.key + keys_[child.choice], history_.add(parent.move, child.choice)};
    next_.scores[block][lane] = child.score - best_score_;

    const std::size_t parent_block = child.parent / kBlockStates;
    const int parent_lane = child.parent % kBlockStates;
    const std::uint32_t* parent_open = &current_.open[parent_block * jobs];
    for (std::size_t place = 0; place < jobs; ++place)
      open[place] |= (parent_open[place] >> parent_lane & 1U) << lane;
    open[child.choice] &= ~(1U << lane);
    if (next_equal_[child.choice] != Graph::kNone) open[next_equal_[child.choice]] |= 1U << lane;

    const Row* parent_profiles = &current_.profiles[parent_block * rows_];
    for (int machine = 0; machine < routes_.machines(); ++machine)
      profiles[machine][lane] = parent_profiles[machine][parent_lane];
    const std::span<const Visit> visits = routes_.visits(window_.jobs[child.choice]);
    float time = profiles[visits.front().machine][lane];
    for (const Visit& visit : visits)
      profiles[visit.machine][lane] = time =
          std::max(time + visit.duration, profiles[visit.next_machine][lane]);
  }
  effort_ +=
      lanes * (kBuildEffort + kBuildEffortPerMachine * routes_.machines() + static_cast<Effort>(jobs / 4));
}

void Beam::end_level() {
  std::swap(current_, next_);
  history_.sweep(current_.states);
  survivors_ = nullptr;
  block_ = 0;
  ++level_;
  shortlist_.reset(width_);
  effort_ += 200;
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
  for (int state = 1; state < std::ssize(current_.states); ++state)
    best = std::min(best, {end_of(state), state});
  std::vector<int> jobs = history_.choices_up_to(current_.states[best.second].move);
  for (int& job : jobs) job = window_.jobs[job];
  return jobs;
}

}  // namespace blockshop::job_order

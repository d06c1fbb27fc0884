// The search works in rounds, each with more effort than the last. A round builds a new order from both ends,
// and improves it and then the best order so far, by ordering windows of them anew.
#include "planner/job_order/search.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>

#include "model/timing/job_order.hpp"
#include "planner/job_order/beam.hpp"
#include "planner/job_order/prices.hpp"

namespace blockshop::job_order {
namespace {

constexpr double kGrowth = 1.5;
/// Once the beam is this wide for each job, more rounds gain more than wider ones.
constexpr double kAmpleWidthPerJob = 20;
constexpr double kSlowGrowth = 1.12;
// As shares of the effort of a round's main beam: that of the beam for the far end, and that of each window.
constexpr double kEndEffort = 0.25;
constexpr double kWindowEffort = 0.03;
// How many windows a round orders anew, in its own order and in the best one.
constexpr int kWindowsInNew = 35;
constexpr int kWindowsInBest = 15;
// The effort for learning prices, as a share of that of all beams, before and after the prices have settled.
constexpr double kEarlyLearning = 0.3;
constexpr double kLateLearning = 0.02;

/// On average, this many jobs come from the beam that runs the other way.
constexpr int kEndJobs = 5;
constexpr int kShortestWindow = 12;
constexpr double kLeastWidth = 8;
constexpr int kShortestPiece = 48;

struct Solution {
  JobOrder jobs;
  Time makespan = kNoBound;
};

/// One beam's part in a round.
struct Pass {
  enum Kind { kBuild, kImproveNew, kImproveBest } kind;
  Direction direction;
  int first;  // of the window, counted in that direction
  int count;
  double effort;
};

class Search final : public planner::Method {
 public:
  Search(const Graph& graph, std::uint64_t seed, std::size_t bytes)
      : graph_(graph), bytes_(bytes), random_(seed), prices_(graph.jobs()) {}

  PlanningSlice advance(const Schedule& incumbent, Effort budget, double /*effort_left*/) override {
    PlanningSlice slice{.source = "order"};
    while (slice.effort < budget && !slice.best) {
      if (learning_owed_ > 0 && !beam_) {
        const Effort effort = prices_.learn(routes(Direction::forwards), random_);
        learning_owed_ -= static_cast<double>(effort);
        slice.effort += effort;
        continue;
      }
      if (!beam_) slice.effort += begin_pass(incumbent);
      const Effort effort = beam_->advance(budget - slice.effort);
      slice.effort += effort;
      learning_owed_ +=
          (prices_.are_settled() ? kLateLearning : kEarlyLearning) * static_cast<double>(effort);
      if (beam_->done()) end_pass(slice);
    }
    return slice;
  }

 private:
  const Routes& routes(Direction direction) {
    if (!routes_[direction]) routes_[direction].emplace(graph_, direction);
    return *routes_[direction];
  }

  Direction any_direction() { return random_() % 2 == 0 ? Direction::forwards : Direction::backwards; }

  void begin_round() {
    const int jobs = graph_.jobs();
    const auto least_effort = [&](int length) {
      return kBlockStates * Beam::expected_effort_per_width(graph_, length) * jobs / length;
    };
    const bool is_ample =
        round_effort_ > kAmpleWidthPerJob * jobs * Beam::expected_effort_per_width(graph_, jobs);
    round_effort_ = std::max((is_ample ? kSlowGrowth : kGrowth) * round_effort_,
                             least_effort(std::min(jobs, kShortestPiece)) / 4);
    new_ = {JobOrder(jobs)};
    std::iota(new_.jobs.begin(), new_.jobs.end(), 0);
    std::shuffle(new_.jobs.begin(), new_.jobs.end(), random_);

    // While even the narrowest beam over all jobs costs too much, they are ordered piece by piece.
    int length = jobs;
    while (length / 2 >= kShortestPiece && least_effort(length) > 4 * round_effort_)
      length = (length + 1) / 2;
    const Direction direction = any_direction();
    const int end_jobs =
        length == jobs ? std::min(jobs / 2, 1 + static_cast<int>(random_() % (2 * kEndJobs))) : 0;
    // A beam starts well and ends with what is left, so the end comes from a beam that starts there.
    if (end_jobs > 0)
      passes_.push_back({Pass::kBuild, opposite(direction), 0, jobs, kEndEffort * round_effort_});
    for (int first = 0; first < jobs; first += length)
      passes_.push_back({Pass::kBuild, direction, first, std::min(length, jobs - end_jobs - first),
                         round_effort_ * length / jobs});

    for (int window = 0; window < kWindowsInNew + kWindowsInBest; ++window) {
      const double shortest = std::min(kShortestWindow, length);
      const auto count =
          static_cast<int>(shortest * std::pow(length / shortest, std::uniform_real_distribution()(random_)));
      passes_.push_back({window < kWindowsInNew ? Pass::kImproveNew : Pass::kImproveBest, any_direction(),
                         static_cast<int>(random_() % (jobs - count + 1)), count,
                         kWindowEffort * round_effort_});
    }
  }

  /// Takes up an order that another thread, another method or the user has found.
  Effort adopt(const Schedule& incumbent) {
    if (incumbent.makespan >= std::min(best_.makespan, last_incumbent_)) return 0;
    last_incumbent_ = incumbent.makespan;
    if (auto jobs = job_order_of(graph_, incumbent)) best_ = {std::move(*jobs), incumbent.makespan};
    return 10 * Effort{graph_.stays()};
  }

  Solution& subject() { return passes_.front().kind == Pass::kImproveBest ? best_ : new_; }

  JobOrder in_direction(JobOrder jobs) const {
    if (passes_.front().direction == Direction::backwards) std::ranges::reverse(jobs);
    return jobs;
  }

  Effort begin_pass(const Schedule& incumbent) {
    if (passes_.empty()) begin_round();
    const Pass& pass = passes_.front();
    const Effort effort = pass.kind == Pass::kImproveBest ? adopt(incumbent) : 0;
    const JobOrder jobs = in_direction(subject().jobs);
    const auto first = jobs.begin() + pass.first;
    const auto end = first + pass.count;
    Window window{routes(pass.direction).profile_of({jobs.begin(), first}),
                  {first, end},
                  routes(opposite(pass.direction))
                      .profile_of(JobOrder(jobs.rbegin(), std::make_reverse_iterator(end)))};
    const double width =
        std::clamp<double>(pass.effort / Beam::expected_effort_per_width(graph_, pass.count), kLeastWidth,
                           std::max(kBlockStates, Beam::max_width(graph_, pass.count, bytes_)));
    beam_.emplace(routes(pass.direction), std::move(window), prices_.values(), static_cast<int>(width));
    return effort + 1000 + 6 * Effort{graph_.stays()};
  }

  void end_pass(PlanningSlice& slice) {
    const Pass pass = passes_.front();
    JobOrder jobs = in_direction(subject().jobs);
    std::ranges::copy(beam_->order(), jobs.begin() + pass.first);
    beam_.reset();
    const Time makespan = std::ranges::max(routes(pass.direction).profile_of(jobs));
    const Solution found{in_direction(std::move(jobs)), makespan};
    const bool is_gain = pass.kind == Pass::kBuild || makespan < subject().makespan;
    if (is_gain || makespan == subject().makespan) subject() = found;
    if (makespan < best_.makespan) best_ = found;
    passes_.pop_front();

    const bool is_unfinished =
        !passes_.empty() && passes_.front().kind == Pass::kBuild && pass.kind == Pass::kBuild;
    if (!is_gain || is_unfinished || makespan >= last_reported_) return;
    last_reported_ = makespan;
    planner::add_plan(slice, graph_, orders_of(graph_, found.jobs));
  }

  const Graph& graph_;
  std::size_t bytes_;
  std::mt19937_64 random_;
  BothWays<std::optional<Routes>> routes_;
  Prices prices_;
  double learning_owed_ = 0;

  double round_effort_ = 0;
  std::deque<Pass> passes_;
  std::optional<Beam> beam_;  // of the first pass
  Solution new_;
  Solution best_;
  Time last_incumbent_ = kNoBound;
  Time last_reported_ = kNoBound;
};

}  // namespace

std::unique_ptr<planner::Method> make_search(const Graph& graph, std::uint64_t seed, std::size_t bytes) {
  return std::make_unique<Search>(graph, seed, bytes);
}

}  // namespace blockshop::job_order

#include "planner/routing/ruin_and_recreate.hpp"

#include <algorithm>
#include <random>
#include <tuple>

#include "model/timing/plan_orders.hpp"
#include "planner/routing/repair.hpp"

namespace blockshop::planner {
namespace {

constexpr std::size_t kJobsPerSlice = 256;
constexpr int kMostRuined = 5;
/// In a large shop timing costs more than routing, so more jobs go at once.
constexpr int kJobsPerRuined = 100;
/// A plan may be worse than the last by this share of the value, divided by the number of jobs.
constexpr double kAcceptedLoss = 0.1;
/// For the jobs of one attempt, so that a slice stays short.
constexpr Effort kRoutingAllowance = 30 * kMillisecond;

class RuinAndRecreate final : public Method {
 public:
  RuinAndRecreate(const Graph& graph, std::uint64_t seed)
      : graph_(graph), timer_(graph), timetable_(graph), random_(seed) {
    for (const int job : jobs_by_urgency(graph))
      if (!graph.is_kept(graph.first_stay(job))) movable_.push_back(job);
  }

  PlanningSlice advance(const Schedule& incumbent, Effort budget, double /*effort_left*/) override {
    PlanningSlice slice{.effort = 1, .source = "insert"};
    if (incumbent.exists() && incumbent.value < best_known_) {
      current_ = incumbent;
      overrun_ = 0;
      best_known_ = incumbent.value;
      best_makespan_ = incumbent.makespan;
    } else if (!current_.exists() && !has_tried_) {
      work_on_first_plan(slice);
      if (!has_tried_) return slice;
    }
    // Without anything to work on it only passes the time.
    if (!current_.exists() || movable_.empty())
      return {budget, std::move(slice.best), slice.source, std::move(slice.late)};
    while (slice.effort <= budget) try_once(slice);
    return slice;
  }

 private:
  /// The run has no plan, so this makes one that may be late. Routing a large shop takes several slices.
  void work_on_first_plan(PlanningSlice& slice) {
    if (!graph_.has_past()) {
      const auto jobs =
          std::span(movable_).subspan(routed_, std::min(kJobsPerSlice, movable_.size() - routed_));
      const bool has_way = timetable_.add(jobs, full_allowance(graph_) / graph_.jobs() * std::ssize(jobs));
      slice.effort += timetable_.take_effort();
      routed_ += jobs.size();
      if (has_way && routed_ < movable_.size()) return;
    }
    has_tried_ = true;
    Orders begun = graph_.has_past() ? orders_of(graph_, graph_.past()->plan) : timetable_.orders();
    if (auto orders = repaired(graph_, std::move(begun), timer_, slice.effort))
      adopt(std::move(*orders), slice);
  }

  /// The jobs to take out: random ones, or those that end nearest to a job that is late, costly or last.
  std::vector<int> choose_jobs() {
    const auto end_of = [&](int job) { return current_.times[graph_.last_event(job)]; };
    const auto blame = [&](int job) {
      const Time end = end_of(job);
      return std::tuple(end > graph_.latest(graph_.last_event(job)), graph_.penalty(job).at(end), end);
    };
    std::vector<int> jobs = movable_;
    std::ranges::shuffle(jobs, random_);
    const std::size_t most = kMostRuined + jobs.size() / kJobsPerRuined;
    const auto count = static_cast<std::ptrdiff_t>(std::min(jobs.size(), 1 + random_() % most));
    if (random_() % 3 != 0) {
      const auto rivals = static_cast<std::ptrdiff_t>(1 + random_() % jobs.size() / (1 + random_() % 8));
      const int blamed = *std::ranges::max_element(jobs.begin(), jobs.begin() + rivals, {}, blame);
      const Time centre =
          std::min(end_of(blamed), random_() % 2 == 0 ? graph_.latest(graph_.last_event(blamed)) : kNoBound);
      std::ranges::partial_sort(jobs, jobs.begin() + count, {},
                                [&](int job) { return job == blamed ? -1 : std::abs(end_of(job) - centre); });
    }
    jobs.resize(count);
    std::ranges::shuffle(jobs, random_);
    return jobs;
  }

  void try_once(PlanningSlice& slice) {
    const std::vector<int> jobs = choose_jobs();
    std::vector<bool> is_ruined(graph_.jobs());
    for (const int job : jobs) is_ruined[job] = true;
    timetable_.load(current_.orders, current_.times);
    timetable_.remove(is_ruined);
    slice.effort += 2 * timing_effort(graph_);
    // The others either close the gaps first, or leave them for these jobs.
    if (random_() % 2 == 0) {
      const Orders rest = timetable_.orders();
      if (timer_.run(rest)) timetable_.load(rest, timer_.times());
    }
    const bool is_whole = timetable_.add(jobs, kRoutingAllowance);
    slice.effort += timetable_.take_effort();
    Orders orders = timetable_.orders();
    if (!is_whole || !timer_.run(orders)) return;
    const double tolerance = std::uniform_real_distribution(0.0, kAcceptedLoss)(random_) / graph_.jobs();
    const Time most = std::max(current_.value, stretched(std::min(best_known_, current_.value), tolerance));
    if (timer_.overrun() > 0 ? timer_.overrun() <= overrun_ : overrun_ > 0 || timer_.value() <= most)
      adopt(std::move(orders), slice);
  }

  void adopt(Orders orders, PlanningSlice& slice) {
    current_ = timer_.schedule(std::move(orders));
    overrun_ = timer_.overrun();
    if (overrun_ > 0) slice.late = {current_.orders, overrun_};
    if (overrun_ > 0 ||
        std::pair(current_.value, current_.makespan) >= std::pair(best_known_, best_makespan_))
      return;
    best_known_ = current_.value;
    best_makespan_ = current_.makespan;
    slice.best = current_;
  }

  const Graph& graph_;
  Timer timer_;
  Timetable timetable_;
  std::mt19937_64 random_;
  std::vector<int> movable_;  // the jobs without a past
  Schedule current_;
  Time overrun_ = 0;
  Time best_known_ = kNoBound;
  Time best_makespan_ = kNoBound;
  std::size_t routed_ = 0;  // how many of movable_ are routed for the first plan
  bool has_tried_ = false;
};

}  // namespace

std::unique_ptr<Method> make_ruin_and_recreate(const Graph& graph, std::uint64_t seed) {
  return std::make_unique<RuinAndRecreate>(graph, seed);
}

}  // namespace blockshop::planner

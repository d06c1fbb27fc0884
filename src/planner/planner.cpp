// A planner lets its methods compete for its effort, and in a small shop polishes what they find.
#include "planner/planner.hpp"

#include <algorithm>
#include <random>

#include "model/job_order.hpp"
#include "planner/beam/rounds.hpp"
#include "planner/competition.hpp"
#include "planner/insertion.hpp"
#include "planner/job_order/search.hpp"
#include "planner/polisher.hpp"
#include "planner/work_rate.hpp"
#include "search/two_machines.hpp"

namespace blockshop {
namespace planner {
namespace {

/// A method's plan is polished if it is this close to the incumbent. Otherwise the incumbent is.
constexpr double kPolishedWithin = 0.02;
const double kPolishingPerEffort = P("POL", 0.35);
/// The effort for one part of a plan, as a share of all effort so far.
constexpr double kPartPerSpent = 0.008;

std::vector<std::unique_ptr<Method>> methods_for(const Graph& graph, std::mt19937_64& random, int index, std::size_t bytes) {
  std::vector<std::unique_ptr<Method>> methods;
  methods.push_back(beam::make_rounds(graph, random(), index, bytes));
  methods.push_back(make_insertion_rounds(graph, random()));
  if (job_order::can_search(graph)) methods.push_back(job_order::make_search(graph, random(), bytes / 2));
  return methods;
}

class Portfolio final : public Planner {
 public:
  Portfolio(const Graph& graph, std::uint64_t seed, int index, std::size_t beam_bytes)
      : graph_(graph),
        random_(seed * 1'000'003 + index),
        methods_(methods_for(graph, random_, index, beam_bytes)),
        competition_(static_cast<int>(methods_.size())),
        polishing_per_effort_(is_small(graph) ? kPolishingPerEffort : 0) {}

  PlanningSlice advance(const Schedule& incumbent, double seconds_left) override {
    rate_.observe(spent_, seconds_left);
    const bool polishes = polishing_owed_ > 0 || (polisher_ && !polisher_->is_idle());
    PlanningSlice slice = polishes ? polish(incumbent) : compete(incumbent);
    spent_ += slice.effort;
    if (slice.best && polishing_per_effort_ > 0 && slice.best->makespan <= near(incumbent)) subject_ = *slice.best;
    if (slice.best && slice.best->makespan >= incumbent.makespan) slice.best.reset();
    return slice;
  }

 private:
  static Time near(const Schedule& plan) { return stretched(plan.makespan, kPolishedWithin); }

  PlanningSlice compete(const Schedule& incumbent) {
    const int method = competition_.next();
    const Effort budget = std::clamp(spent_ / 8, kMillisecond / 4, 3 * kMillisecond);
    const double effort_left = rate_.effort_left() * competition_.share(method) / (1 + polishing_per_effort_);
    PlanningSlice slice = methods_[method]->advance(incumbent, budget, effort_left);
    competition_.record(method, slice.effort, slice.best ? slice.best->makespan : kNoBound);
    polishing_owed_ += polishing_per_effort_ * static_cast<double>(slice.effort);
    return slice;
  }

  PlanningSlice polish(const Schedule& incumbent) {
    if (!polisher_) polisher_.emplace(graph_, near(incumbent));
    if (polisher_->is_idle()) {
      if (subject_.orders.empty() || subject_.makespan > near(incumbent)) subject_ = incumbent;
      polisher_->begin(subject_, static_cast<Effort>(kPartPerSpent * static_cast<double>(spent_)), random_);
    }
    Slice slice = polisher_->advance(subject_.makespan);
    polishing_owed_ -= static_cast<double>(slice.effort);
    return {slice.effort, std::move(slice.best), "polish"};
  }

  const Graph& graph_;
  std::mt19937_64 random_;
  std::vector<std::unique_ptr<Method>> methods_;
  Competition competition_;
  WorkRate rate_;
  Effort spent_ = 0;

  double polishing_per_effort_;
  double polishing_owed_ = 0;
  Schedule subject_;  // the plan that is being polished
  std::optional<Polisher> polisher_;
};

}  // namespace
}  // namespace planner

Schedule first_plan(const Graph& graph) {
  planner::Insertion insertion(graph, 1, 0);
  while (!insertion.done()) insertion.advance(kSecond);
  Schedule inserted = make_schedule(graph, insertion.orders()).value();
  const std::optional<JobOrder> order = best_order_on_two_machines(graph);
  if (!order) return inserted;
  Schedule ordered = make_schedule(graph, orders_of(graph, *order)).value();
  return ordered.makespan < inserted.makespan ? ordered : inserted;
}

std::unique_ptr<Planner> make_planner(const Graph& graph, std::uint64_t seed, int index,
                                      std::size_t beam_bytes) {
  return std::make_unique<planner::Portfolio>(graph, seed, index, beam_bytes);
}

}  // namespace blockshop

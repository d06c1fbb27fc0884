// A planner lets its methods compete for its effort, and in a small shop polishes what they find.
#include "planner/planner.hpp"

#include <algorithm>
#include <random>

#include "planner/beam/rounds.hpp"
#include "planner/competition.hpp"
#include "planner/dispatch/rounds.hpp"
#include "planner/dispatch/shop.hpp"
#include "planner/insertion.hpp"
#include "planner/job_order/search.hpp"
#include "planner/on_relaxation.hpp"
#include "planner/polisher.hpp"
#include "planner/routing/ruin_and_recreate.hpp"
#include "planner/tabu.hpp"
#include "planner/work_rate.hpp"

namespace blockshop {
namespace planner {
namespace {

/// A method's plan is polished if it is this close to the incumbent. Otherwise the incumbent is.
constexpr double kPolishedWithin = 0.02;
/// In a small shop, polishing gets this much effort for each unit that a method gets.
constexpr double kPolishingPerEffort = 0.35;
/// The same for the job order, which cannot let jobs overtake. Where polishing shows that they should,
/// polishing gets more.
constexpr double kLeastOrderPolishing = 0.12;
constexpr double kMostOrderPolishing = 3;
constexpr double kGainForEqualEffort = 0.003;
constexpr std::int64_t kMostPolishedArcs = 100'000;
/// The effort for one part of a plan, as a share of all effort so far.
constexpr double kPartPerSpent = 0.008;

class Portfolio final : public Planner {
 public:
  Portfolio(const Graph& graph, std::uint64_t seed, int index, std::size_t beam_bytes)
      : graph_(graph), random_(seed * 1'000'003 + index) {
    // If dates are the only rule, any order of the relaxation still works, apart from deadlines. The textbook
    // methods then get most of the effort.
    const bool follows_relaxation = !graph.has(~GraphFeature::kDates);
    const bool has_beam = !graph.is_textbook() && dispatch::Shop::suits(graph);
    if (has_beam)
      enter(dispatch::make_rounds(graph, random_(), index, beam_bytes),
            {.least_weight = 0.04, .most_gain = 0.25, .steady_gain = 0.01});
    // Ruin and recreate goes on from the best plan of any method, so its own plans say little of it.
    if (!graph.is_textbook())
      enter(make_ruin_and_recreate(graph, random_()),
            {.least_weight = 0.01,
             .most_weight = has_beam || follows_relaxation ? 0.04 : 0.4,
             .most_gain = 0.02,
             .weight_without_plan = has_beam ? 0 : 1.0});
    if (suits_tabu_search(graph)) {
      enter(make_tabu_search(graph, random_()), {.least_weight = 0.3, .most_gain = 0.1, .steady_gain = 0.01});
    } else if (!graph.is_sum() && !graph.has_past()) {
      enter_textbook_methods(follows_relaxation && !has_beam, index, beam_bytes);
    }
  }

  PlanningSlice advance(const Schedule& incumbent, double seconds_left) override {
    rate_.observe(spent_, seconds_left);
    const bool polishes = incumbent.exists() && (polishing_owed_ > 0 || (polisher_ && !polisher_->is_idle()));
    PlanningSlice slice = polishes ? polish(incumbent) : compete(incumbent);
    spent_ += slice.effort;
    if (slice.best && can_polish() && slice.best->value <= near(incumbent)) subject_ = *slice.best;
    if (slice.best && !slice.best->is_better_than(incumbent)) slice.best.reset();
    if (slice.late && (incumbent.exists() || slice.late->overrun >= least_overrun_)) slice.late.reset();
    if (slice.late) least_overrun_ = slice.late->overrun;
    return slice;
  }

 private:
  bool can_polish() const { return graph_.arcs() <= kMostPolishedArcs; }

  double polishing_per_effort(int method) const {
    if (method != job_order_) return is_small(graph_) ? kPolishingPerEffort : 0;
    if (!can_polish()) return 0;
    const double gain =
        1 - static_cast<double>(std::min(best_polished_, best_made_)) / static_cast<double>(best_made_ + 1);
    return std::clamp(gain / kGainForEqualEffort, kLeastOrderPolishing, kMostOrderPolishing);
  }

  static Time near(const Schedule& plan) { return stretched(plan.value, kPolishedWithin); }

  void enter(std::unique_ptr<Method> method, Competition::Prior prior) {
    methods_.push_back(std::move(method));
    competition_.enter(prior);
  }

  void enter_textbook_methods(bool they_lead, int index, std::size_t beam_bytes) {
    const auto make_beam = [&](const Graph& textbook) {
      return beam::make_rounds(textbook, random_(), index, beam_bytes);
    };
    const auto make_insertion = [&](const Graph& textbook) {
      return make_insertion_rounds(textbook, random_());
    };
    const auto make_order = [&](const Graph& textbook) {
      return job_order::make_search(textbook, random_(), beam_bytes / 2);
    };
    enter(make_on_relaxation(graph_, make_beam),
          they_lead ? Competition::Prior{.least_weight = graph_.is_textbook() ? 0.04 : 0.003,
                                         .most_gain = 0.25,
                                         .steady_gain = 0.02}
                    : Competition::Prior{.least_weight = 0.003, .most_gain = 0.1, .steady_gain = 0.005});
    if (they_lead)
      enter(make_on_relaxation(graph_, make_insertion),
            {.least_weight = 0.003, .most_weight = 0.4, .most_gain = 0.02});
    if (!job_order::can_search(graph_)) return;
    job_order_ = static_cast<int>(methods_.size());
    enter(make_on_relaxation(graph_, make_order), {.least_weight = 0.003, .most_gain = 0.1});
  }

  PlanningSlice compete(const Schedule& incumbent) {
    competition_.set_incumbent(incumbent.exists() ? incumbent.value : kNoBound);
    const int method = competition_.next();
    const Effort budget = std::clamp(spent_ / 8, kMillisecond / 4, 3 * kMillisecond);
    const double effort_left =
        rate_.effort_left() * competition_.share(method) / (1 + polishing_per_effort(method));
    PlanningSlice slice = methods_[method]->advance(incumbent, budget, effort_left);
    last_method_ = method;
    if (slice.best && slice.best->value < best_made_) {
      best_made_ = slice.best->value;
      best_method_ = method;
    }
    competition_.record(method, slice.effort,
                        std::min(slice.best ? slice.best->value : kNoBound,
                                 incumbent.exists() ? slice.late_value : kNoBound));
    if (incumbent.exists())
      polishing_owed_ += polishing_per_effort(method) * static_cast<double>(slice.effort);
    return slice;
  }

  PlanningSlice polish(const Schedule& incumbent) {
    if (!polisher_) polisher_.emplace(graph_, near(incumbent));
    if (polisher_->is_idle()) {
      if (!subject_.exists() || subject_.value > near(incumbent)) subject_ = incumbent;
      polisher_->begin(subject_, static_cast<Effort>(kPartPerSpent * static_cast<double>(spent_)), random_);
    }
    Slice slice = polisher_->advance(subject_.value);
    polishing_owed_ -= static_cast<double>(slice.effort);
    // A method competes together with the polishing that it causes.
    competition_.record(last_method_, slice.effort, kNoBound);
    if (slice.best) {
      best_polished_ = std::min(best_polished_, slice.best->value);
      competition_.record(best_method_, 0, slice.best->value);
    }
    return {slice.effort, std::move(slice.best), "polish"};
  }

  const Graph& graph_;
  std::mt19937_64 random_;
  std::vector<std::unique_ptr<Method>> methods_;
  Competition competition_;
  WorkRate rate_;
  Effort spent_ = 0;
  Time least_overrun_ = kNoBound;

  int job_order_ = Graph::kNone;  // its number among the methods
  int last_method_ = 0;
  int best_method_ = 0;
  Time best_made_ = kNoBound;
  Time best_polished_ = kNoBound;
  double polishing_owed_ = 0;
  Schedule subject_;  // the plan that is being polished
  std::optional<Polisher> polisher_;
};

}  // namespace
}  // namespace planner

std::unique_ptr<Planner> make_planner(const Graph& graph, std::uint64_t seed, int index,
                                      std::size_t beam_bytes) {
  return std::make_unique<planner::Portfolio>(graph, seed, index, beam_bytes);
}

}  // namespace blockshop

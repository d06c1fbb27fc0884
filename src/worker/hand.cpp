#include "worker/hand.hpp"

#include <algorithm>
#include <cmath>
#include <new>
#include <utility>

namespace blockshop {
namespace {

/// A thread works this many times as long as it forecasts.
constexpr Effort kWorkPerSurvey = 40;
constexpr Effort kUsualSurveyGap = kSecond;
constexpr Effort kListedDecisionEffort = 25;

/// The mean of as many dives as the budget allows, and at least one.
double mean_forecast(LaneEvaluator& pool, Time bound, Effort budget, std::mt19937_64& random, Effort& spent) {
  const Effort end = spent + budget;
  double sum = 0;
  int dives = 0;
  do {
    const Forecast forecast = pool.forecast(bound, random);
    sum += forecast.nodes;
    spent += forecast.effort;
    ++dives;
  } while (spent < end && std::isfinite(sum));
  return sum / dives;
}

Time bound_of(const Crew::Assignment& assignment) {
  return std::min(assignment.tree.ceiling, assignment.incumbent->makespan);
}

}  // namespace

Hand::Hand(Crew& crew, int seat, Kit kit)
    : crew_(crew), seat_(seat), kit_(std::move(kit)), random_(kit_.seed) {}

std::optional<Effort> Hand::step() {
  const bool is_gpu = kit_.role == Crew::Role::gpu;
  Crew::Assignment assignment;
  try {
    // A GPU takes no work until it has passed its checks.
    if (is_gpu && !evaluator_) evaluator_ = kit_.make_evaluator(crew_.makespan());
    assignment = crew_.assign(seat_);
    Crew::Outcome outcome = carry_out(assignment);
    const Effort effort = outcome.tree_effort + outcome.planning_effort + outcome.survey_effort;
    effort_ += effort;
    crew_.report(seat_, assignment, std::move(outcome));
    if (!assignment.halt) return effort;
  } catch (const MachineError& error) {
    if (!is_gpu) {
      crew_.fail(seat_, error.what());
    } else {
      crew_.report(seat_, {.tree = {-1}, .max_nodes = assignment.max_nodes}, {});
      crew_.retire(seat_, error.what(), kit_.gpu_is_needed && !evaluator_);
    }
  } catch (const std::bad_alloc&) {
    crew_.fail(seat_, "out of memory");
  } catch (const std::exception& error) {
    crew_.fail(seat_, std::string("internal error: ") + error.what());
  }
  return std::nullopt;
}

void Hand::run() {
  while (const std::optional<Effort> effort = step())
    if (*effort == 0 && !kit_.planner) crew_.wait_for_work(std::chrono::milliseconds(1));
}

Crew::Outcome Hand::carry_out(const Crew::Assignment& assignment) {
  if (std::exchange(tree_, assignment.tree.number) != assignment.tree.number && evaluator_)
    evaluator_->clear();
  if (!assignment.subtrees.empty() && !evaluator_)
    evaluator_ = kit_.make_evaluator(assignment.incumbent->makespan);
  for (const Subtree& subtree : assignment.subtrees) evaluator_->add(subtree);

  Crew::Outcome outcome;
  if (assignment.wants_spare && holds_work()) outcome.spare = evaluator_->split();
  if (!assignment.halt && outcome.spare.empty()) work(assignment, outcome);
  outcome.holds_work = holds_work();
  if (assignment.listing != 0 && outcome.holds_work) outcome.open = evaluator_->open();
  return outcome;
}

void Hand::work(const Crew::Assignment& assignment, Crew::Outcome& outcome) {
  const bool watches_proof = kit_.forecasts_proof && !assignment.tree.is_proof();
  if (kit_.make_scout && effort_ >= next_survey_ && (holds_work() || watches_proof))
    return survey(assignment, outcome);

  const bool can_search = holds_work() && assignment.max_nodes > 0;
  if (can_search && (planning_owed_ <= 0 || !kit_.planner)) {
    Slice slice = evaluator_->explore(bound_of(assignment), assignment.max_nodes);
    outcome.plan = std::move(slice.best);
    outcome.source = kit_.role == Crew::Role::gpu ? "gpu" : "tree";
    outcome.nodes = slice.nodes;
    outcome.tree_effort = slice.effort;
    planning_owed_ += static_cast<double>(slice.effort) * assignment.planning_share;
  } else if (kit_.planner) {
    PlanningSlice slice = kit_.planner->advance(*assignment.incumbent, kit_.seconds_left());
    outcome.plan = std::move(slice.best);
    outcome.source = slice.source;
    outcome.planning_effort = slice.effort;
    // Without a tree a slice counts as a node, or a node limit would never end the run.
    if (!kit_.make_evaluator) outcome.nodes = std::min<std::uint64_t>(assignment.max_nodes, 1);
    if (can_search) planning_owed_ -= static_cast<double>(slice.effort) * (1 - assignment.planning_share);
  }
}

void Hand::survey(const Crew::Assignment& assignment, Crew::Outcome& outcome) {
  const Time makespan = assignment.incumbent->makespan;
  const Effort budget = std::min(effort_ - last_survey_, kUsualSurveyGap) / kWorkPerSurvey;
  Effort& spent = outcome.survey_effort;
  Crew::Survey& survey = outcome.survey.emplace(Crew::Survey{});
  if (holds_work()) {
    auto* pool = dynamic_cast<LaneEvaluator*>(evaluator_.get());
    if (pool == nullptr) {
      // A GPU's listing can hold millions of decisions, and it stands idle meanwhile.
      const std::vector<Subtree> open = evaluator_->open();
      for (const Subtree& subtree : open) spent += kListedDecisionEffort * std::ssize(subtree.path);
      pool = &scout_with(open, makespan);
    }
    survey.nodes_left = mean_forecast(*pool, bound_of(assignment), budget, random_, spent);
  }
  if (kit_.forecasts_proof && !assignment.tree.is_proof())
    survey.proof_nodes =
        mean_forecast(scout_with({kit_.whole_tree}, makespan), makespan, budget / 2, random_, spent);
  last_survey_ = effort_ + spent;
  next_survey_ = last_survey_ + std::max(std::min(effort_ / 4, kUsualSurveyGap), kWorkPerSurvey / 2 * spent);
}

LaneEvaluator& Hand::scout_with(const std::vector<Subtree>& subtrees, Time horizon) {
  if (!scout_) scout_ = kit_.make_scout(horizon);
  scout_->clear();
  for (const Subtree& subtree : subtrees) scout_->add(subtree);
  return *scout_;
}

}  // namespace blockshop

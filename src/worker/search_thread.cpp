#include "worker/search_thread.hpp"

#include <algorithm>
#include <cmath>
#include <new>
#include <stdexcept>
#include <utility>

#include "search/symmetry.hpp"

namespace blockshop {
namespace {

/// A thread works this many times as long as it estimates.
constexpr Effort kWorkPerEstimate = 40;
constexpr Effort kUsualEstimateGap = kSecond;
constexpr Effort kListedDecisionEffort = 25;
/// Each cell keeps its planner for its next turn, up to so many.
constexpr std::size_t kMostPlanners = 256;

/// The mean of as many dives as the budget allows, and at least one.
double mean_estimate(EstimatingEvaluator& pool, Time bound, Effort budget, std::mt19937_64& random,
                     Effort& spent) {
  const Effort end = spent + budget;
  double sum = 0;
  int dives = 0;
  do {
    const SizeEstimate estimate = pool.estimate(bound, random);
    sum += estimate.nodes;
    spent += estimate.effort;
    ++dives;
  } while (spent < end && std::isfinite(sum));
  return sum / dives;
}

Time bound_of(const RankState::Assignment& assignment) {
  return std::min(assignment.tree.ceiling, assignment.cell.incumbent->value);
}

}  // namespace

SearchThread::SearchThread(RankState& rank_state, int thread, ThreadConfig config)
    : state_(rank_state), index_(thread), config_(std::move(config)), random_(config_.seed) {}

std::optional<Effort> SearchThread::step() {
  const bool is_gpu = config_.role == RankState::Role::gpu;
  RankState::Assignment assignment;
  try {
    // A GPU takes no work until it has passed its checks.
    if (is_gpu && !has_started_) {
      const RankState::Cell cell = state_.cell();
      turn_to(*cell.graph);
      if (has_tree(*graph_)) make_evaluator(cell.incumbent->value);
    }
    has_started_ = true;
    assignment = state_.assign(index_);
    RankState::Outcome outcome = carry_out(assignment);
    const Effort effort = outcome.tree_effort + outcome.planning_effort + outcome.estimating_effort;
    effort_ += effort;
    state_.report(index_, assignment, std::move(outcome));
    if (!assignment.halt) return effort;
  } catch (const MachineError& error) {
    if (!is_gpu) {
      state_.fail(index_, error.what());
    } else {
      state_.report(index_, {.tree = {-1}, .max_nodes = assignment.max_nodes}, {});
      state_.retire(index_, error.what(), config_.gpu_is_needed && !has_had_evaluator_);
    }
  } catch (const std::bad_alloc&) {
    state_.fail(index_, "out of memory");
  } catch (const std::logic_error& error) {
    state_.fail(index_, error.what(), true);
  } catch (const std::exception& error) {
    state_.fail(index_, std::string("internal error: ") + error.what());
  }
  return std::nullopt;
}

void SearchThread::run() {
  while (const std::optional<Effort> effort = step())
    if (*effort == 0 && !config_.make_planner) state_.wait_for_work(std::chrono::milliseconds(1));
}

void SearchThread::turn_to(const Graph& graph) {
  if (std::exchange(graph_, &graph) == &graph) return;
  evaluator_.reset();
  estimator_.reset();
  if (config_.estimates_proof) whole_tree_ = whole_tree(graph);
  turned_at_ = last_estimate_ = effort_;
  next_estimate_ = effort_ + kMillisecond;
}

void SearchThread::make_evaluator(Time highest_bound) {
  evaluator_ = config_.make_evaluator(*graph_, highest_bound);
  has_had_evaluator_ = true;
}

Planner& SearchThread::planner() {
  if (!planners_.contains(graph_)) {
    if (planners_.size() == kMostPlanners) planners_.clear();
    planners_[graph_] = config_.make_planner(*graph_);
  }
  return *planners_[graph_];
}

RankState::Outcome SearchThread::carry_out(const RankState::Assignment& assignment) {
  turn_to(*assignment.cell.graph);
  if (std::exchange(tree_, assignment.tree.number) != assignment.tree.number && evaluator_)
    evaluator_->clear();
  if (!assignment.subtrees.empty() && !evaluator_) make_evaluator(assignment.cell.incumbent->value);
  for (const Subtree& subtree : assignment.subtrees) evaluator_->add(subtree);

  RankState::Outcome outcome;
  if (assignment.wants_spare && holds_work()) outcome.spare = evaluator_->split();
  if (!assignment.halt && outcome.spare.empty()) work(assignment, outcome);
  outcome.holds_work = holds_work();
  if (assignment.listing != 0 && outcome.holds_work) outcome.open = evaluator_->open();
  return outcome;
}

void SearchThread::work(const RankState::Assignment& assignment, RankState::Outcome& outcome) {
  const bool watches_proof = config_.estimates_proof && !assignment.tree.is_proof();
  if (config_.make_estimator && effort_ >= next_estimate_ && (holds_work() || watches_proof))
    return estimate(assignment, outcome);

  const bool can_search = holds_work() && assignment.max_nodes > 0;
  if (can_search && (planning_owed_ <= 0 || !config_.make_planner)) {
    Slice slice = evaluator_->explore(bound_of(assignment), assignment.max_nodes);
    outcome.plan = std::move(slice.best);
    outcome.source = config_.role == RankState::Role::gpu ? "gpu" : "tree";
    outcome.nodes = slice.nodes;
    outcome.tree_effort = slice.effort;
    planning_owed_ += static_cast<double>(slice.effort) * assignment.planning_share;
  } else if (config_.make_planner) {
    PlanningSlice slice = planner().advance(*assignment.cell.incumbent, config_.seconds_left());
    outcome.plan = std::move(slice.best);
    outcome.late = std::move(slice.late);
    outcome.source = slice.source;
    outcome.planning_effort = slice.effort;
    // Without a tree a slice counts as a node, or a node limit would never end the run.
    if (!has_tree(*graph_)) outcome.nodes = std::min<std::uint64_t>(assignment.max_nodes, 1);
    if (can_search) planning_owed_ -= static_cast<double>(slice.effort) * (1 - assignment.planning_share);
  }
}

void SearchThread::estimate(const RankState::Assignment& assignment, RankState::Outcome& outcome) {
  const Time value = assignment.cell.incumbent->value;
  const Effort budget = std::min(effort_ - last_estimate_, kUsualEstimateGap) / kWorkPerEstimate;
  Effort& spent = outcome.estimating_effort;
  RankState::Estimates& estimates = outcome.estimates.emplace(RankState::Estimates{});
  if (holds_work()) {
    auto* pool = dynamic_cast<EstimatingEvaluator*>(evaluator_.get());
    if (pool == nullptr) {
      // A GPU's listing can hold millions of decisions, and it stands idle meanwhile.
      const std::vector<Subtree> open = evaluator_->open();
      for (const Subtree& subtree : open) spent += kListedDecisionEffort * std::ssize(subtree.path);
      pool = &estimator_with(open, value);
    }
    estimates.nodes_left = mean_estimate(*pool, bound_of(assignment), budget, random_, spent);
  }
  if (config_.estimates_proof && !assignment.tree.is_proof())
    estimates.proof_nodes =
        mean_estimate(estimator_with({whole_tree_}, value), value, budget / 2, random_, spent);
  last_estimate_ = effort_ + spent;
  next_estimate_ = last_estimate_ + std::max(std::min((effort_ - turned_at_) / 4, kUsualEstimateGap),
                                             kWorkPerEstimate / 2 * spent);
}

EstimatingEvaluator& SearchThread::estimator_with(const std::vector<Subtree>& subtrees, Time highest_bound) {
  if (!estimator_) estimator_ = config_.make_estimator(*graph_, highest_bound);
  estimator_->clear();
  for (const Subtree& subtree : subtrees) estimator_->add(subtree);
  return *estimator_;
}

}  // namespace blockshop

#pragma once

#include <functional>
#include <map>
#include <memory>
#include <random>

#include "planner/planner.hpp"
#include "search/evaluator.hpp"
#include "worker/rank_state.hpp"

namespace blockshop {

/// What one thread works with. Each thing is made when a cell first needs it, for the highest bound of that
/// moment.
struct ThreadConfig {
  RankState::Role role = RankState::Role::core;
  std::function<std::unique_ptr<Evaluator>(const Graph&, Time highest_bound)> make_evaluator;
  std::function<std::unique_ptr<EstimatingEvaluator>(const Graph&, Time highest_bound)> make_estimator;
  std::function<std::unique_ptr<Planner>(const Graph&)> make_planner;  ///< Empty for a GPU.
  std::function<double()> seconds_left;
  bool estimates_proof = false;  ///< One thread of a run keeps an eye on the proof during trials.
  bool gpu_is_needed = false;
  std::uint64_t seed = 0;
};

/// One thread of a rank. It shares its time between the tree and its planner, in slices.
class SearchThread {
 public:
  SearchThread(RankState& rank_state, int thread, ThreadConfig config);

  /// Does one slice and returns its effort, or nothing once the thread has halted or failed.
  std::optional<Effort> step();

  /// Steps to the end.
  void run();

 private:
  RankState::Outcome carry_out(const RankState::Assignment& assignment);
  void work(const RankState::Assignment& assignment, RankState::Outcome& outcome);
  void turn_to(const Graph& graph);
  void make_evaluator(Time highest_bound);
  Planner& planner();
  void estimate(const RankState::Assignment& assignment, RankState::Outcome& outcome);
  bool holds_work() const { return evaluator_ && !evaluator_->empty(); }
  EstimatingEvaluator& estimator_with(const std::vector<Subtree>& subtrees, Time highest_bound);

  RankState& state_;
  int index_;
  ThreadConfig config_;
  bool has_started_ = false;
  bool has_had_evaluator_ = false;
  const Graph* graph_ = nullptr;  // of the cell in hand
  Subtree whole_tree_;
  std::map<const Graph*, std::unique_ptr<Planner>> planners_;
  std::unique_ptr<Evaluator> evaluator_;
  std::unique_ptr<EstimatingEvaluator> estimator_;
  std::mt19937_64 random_;
  int tree_ = 0;
  double planning_owed_ = 0;
  Effort effort_ = 0;
  Effort turned_at_ = 0;
  Effort last_estimate_ = 0;
  Effort next_estimate_ = 0;
};

}  // namespace blockshop

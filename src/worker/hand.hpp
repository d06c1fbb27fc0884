#pragma once

#include <functional>
#include <memory>
#include <random>

#include "beam/planner.hpp"
#include "search/lanes.hpp"
#include "worker/crew.hpp"

namespace blockshop {

/// What one thread works with. Evaluators are made when first needed, for the horizon of that moment.
struct Kit {
  Crew::Role role = Crew::Role::core;
  std::function<std::unique_ptr<Evaluator>(Time horizon)> make_evaluator;  ///< Empty if the shop has no tree.
  std::function<std::unique_ptr<LaneEvaluator>(Time horizon)> make_scout;  ///< For forecasts.
  std::unique_ptr<Planner> planner;                                        ///< Empty for a GPU.
  std::function<double()> seconds_left;
  bool forecasts_proof = false;  ///< One thread of a run keeps an eye on the proof during trials.
  Subtree whole_tree;            ///< What that thread forecasts.
  bool gpu_is_needed = false;
  std::uint64_t seed = 0;
};

/// One thread of a crew. It shares its time between the tree and its planner, in slices.
class Hand {
 public:
  Hand(Crew& crew, int seat, Kit kit);

  /// Does one slice and returns its effort, or nothing once the thread has halted or failed.
  std::optional<Effort> step();

  /// Steps to the end.
  void run();

 private:
  Crew::Outcome carry_out(const Crew::Assignment& assignment);
  void work(const Crew::Assignment& assignment, Crew::Outcome& outcome);
  void survey(const Crew::Assignment& assignment, Crew::Outcome& outcome);
  bool holds_work() const { return evaluator_ && !evaluator_->empty(); }
  LaneEvaluator& scout_with(const std::vector<Subtree>& subtrees, Time horizon);

  Crew& crew_;
  int seat_;
  Kit kit_;
  std::unique_ptr<Evaluator> evaluator_;
  std::unique_ptr<LaneEvaluator> scout_;
  std::mt19937_64 random_;
  int tree_ = 0;
  double planning_owed_ = 0;
  Effort effort_ = 0;
  Effort last_survey_ = 0;
  Effort next_survey_ = kMillisecond;
};

}  // namespace blockshop

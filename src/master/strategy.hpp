#pragma once

#include <optional>
#include <utility>

#include "model/shop/limits.hpp"

namespace blockshop {

/// The run as the strategy sees it. Times are in seconds of effort, as if all threads did one thing together.
struct RunSummary {
  Time value = 0;
  Time lower_bound = 0;
  double seconds_left = 0;  ///< Infinite if there is no limit, or if a later run can resume this one.
  double planned = 0;       ///< Spent on plans, earlier runs included.
  double searched = 0;      ///< Spent on trees in this run.
  int cores = 1;
  std::optional<double> tree_needs;   ///< To close the current tree.
  std::optional<double> proof_needs;  ///< To prove the incumbent from the root, if that tree is a trial.
};

/// Shares a run's time between plans, bounds and the proof.
///
/// While the proof is within reach it gets nearly all the time, after a spell of planning: a better plan
/// makes the whole tree smaller. Otherwise plans get most, and the rest goes to trials. A trial is the same
/// search under a lower ceiling; when it closes, the ceiling is a lower bound.
class Strategy {
 public:
  /// `ceiling` is kNoBound for the proof.
  explicit Strategy(Time ceiling) : ceiling_(ceiling) {}

  Time ceiling() const { return ceiling_; }
  double planning_share() const { return planning_share_; }

  void review(const RunSummary& run);
  void trial_closed(const RunSummary& run);
  /// The run comes back from other cells. They may have raised the bound, and a trial is not kept.
  void resume(const RunSummary& run);
  /// Whether the last review wants the same trial begun again.
  bool take_restart() { return std::exchange(restart_, false); }

 private:
  void start_trial(const RunSummary& run);
  bool trial_is_too_long(const RunSummary& run) const;
  bool trial_is_stuck(const RunSummary& run) const;

  Time ceiling_;
  double planning_share_ = 0.5;
  double step_ = 0;
  double trial_began_ = 0;
  double last_trial_ = 0;
  int closed_trials_ = 0;
  int abandoned_in_a_row_ = 0;
  int restarts_ = 0;
  bool restart_ = false;
};

}  // namespace blockshop

#pragma once

#include <functional>
#include <map>
#include <set>

#include "master/best_plan.hpp"
#include "master/checkpoint.hpp"
#include "master/ledger.hpp"
#include "master/status_totals.hpp"
#include "master/strategy.hpp"
#include "master/time_left.hpp"
#include "net/transport.hpp"

namespace blockshop {

/// Hands out subtrees, checks and spreads plans, keeps the ledger and the bounds, and ends the run. Like
/// Worker, it never waits and reads no clock. `now` counts seconds from the start of the run.
///
/// All threads work on the cell that sets the makespan, until another one does.
class Master {
 public:
  /// Stores a checkpoint, or throws MachineError. Empty if none is wanted.
  using Save = std::function<void(const Checkpoint&)>;

  /// How long halted ranks get to sign off. After that their earlier accounts serve: one may have died.
  static constexpr double kSignOffSeconds = 0.6;

  Master(const Instance& instance, const Cells& cells, const Options& options, Checkpoint start, Save save,
         net::Transport& transport);

  /// Reports the first plan and sets the workers going, unless the bounds meet already.
  void begin(double now);
  void handle(int from, net::ToMaster message, double now);
  void tick(double now);
  bool is_done() const { return phase_ == Phase::done; }

  /// Once it is done. Throws MachineError if a rank failed.
  Result result(double now) const;

 private:
  enum class Phase { searching, halting, done };

  /// What is kept of a cell while others are worked on.
  struct CellSearch {
    std::vector<Subtree> proof;  // current only while it is set aside
    Strategy strategy{kNoBound};
    // Seconds of effort. For the cell in hand, the run's totals are still to be added.
    double planned = 0;
    double searched = 0;
  };

  const Graph& graph() const { return cells_[directive_.tree.cell]; }
  bool is_proved() const { return state_.lower_bound == best_.value(); }
  Time in_ticks(Time value) const { return graph().value_scale().ticks_at(value); }
  Time shown_makespan() const;
  Time shown_lower_bound() const;
  CellSearch& search_of(int cell);
  void count_effort(double sign);
  void accept(net::Found found, double now);
  void publish(double now);
  void record(int from, net::Account account);
  void raise_lower_bound(double now);
  void steer(double now);
  void review_strategy(double now);
  void turn_to(int cell, double now);
  void start_tree(std::vector<Subtree> subtrees);
  void request_accounts();
  void watch_limits(double now);
  void halt(StoppedBy reason, double now);
  void save(double now);
  void save_if_told_to_stop(double now);
  void warn(const std::string& text);
  void report(double now, std::string_view improved, const Plan* new_plan = nullptr);
  RunSummary summary(double now) const;
  double planning_share() const;

  const Cells& cells_;
  const Options& options_;
  Save save_;
  net::Transport& transport_;

  Checkpoint state_;  // as the run began, but for the lower bound
  BestPlan best_;
  std::set<int> unsent_cells_;
  std::string source_ = "start";  // of the last plan
  double next_publishing_ = 0;
  net::Directive directive_;
  Ledger ledger_;
  bool ledger_changed_ = false;
  StatusTotals totals_;
  std::map<int, CellSearch> searches_;  // by cell
  CellSearch* search_;                  // of the cell in hand
  TimeLeft time_left_;

  int round_ = 0;
  std::set<int> awaited_;  // ranks that owe an account for the round, or their last
  bool save_is_wanted_ = false;
  bool round_is_for_save_ = false;
  bool proof_is_listed_ = false;
  double last_save_ = 0;
  double last_report_ = 0;
  double began_ = 0;

  Phase phase_ = Phase::searching;
  StoppedBy stopped_by_ = StoppedBy::proof;
  double halted_at_ = 0;
  bool is_saved_early_ = false;
  std::optional<std::string> failure_;
  std::optional<std::string> save_error_;
  std::set<std::string> warnings_;
};

}  // namespace blockshop

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "planner/history.hpp"
#include "planner/job_order/append.hpp"
#include "planner/shortlist.hpp"
#include "support/effort.hpp"

namespace blockshop::job_order {

/// Some jobs to put in order, between two fixed parts of a plan.
struct Window {
  Profile before;
  std::vector<int> jobs;
  /// By machine: the time from the next job's start on it to the end. If it is empty, the score alone picks
  /// the order.
  Profile after;
};

/// A beam search that appends whole jobs. It can be put aside at any point.
///
/// A state's score is the time that its machines have stood idle or blocked, less the prices of its jobs. Of
/// states with the same jobs and the same last one, only the best is kept.
class Beam {
 public:
  /// `prices` has one for each job of the shop. The routes must outlive the beam.
  Beam(const Routes& routes, Window window, std::span<const float> prices, int width);

  /// The effort for each unit of width, roughly. A beam costs at least as much as kBlockStates units.
  static double effort_per_width(const Graph& graph, int jobs);
  static int max_width(const Graph& graph, int jobs, std::size_t bytes);

  /// Works for about `budget`, or until it is done.
  Effort advance(Effort budget);
  bool done() const { return level_ == std::ssize(window_.jobs); }
  /// Once done: the window's jobs, in the best order found.
  std::vector<int> order() const;

 private:
  struct State {
    std::uint64_t key;  // a hash of its set of jobs
    int move;
  };
  /// The states that have equally many jobs.
  struct Level {
    std::vector<State> states;
    std::vector<Row> profiles;
    std::vector<Row> scores;          // by block
    std::vector<std::uint32_t> open;  // by block and job: a bit for each state that may take it next
  };

  void resize(Level& level, int states) const;
  void expand(int block);
  void build(int block);
  void end_level();
  float end_of(int state) const;

  const Routes& routes_;
  Window window_;
  int width_;
  int rows_;
  ScoreChildren score_children_ = child_scorer();
  // By place in the window.
  std::vector<float> credits_;
  std::vector<std::uint64_t> keys_;
  std::vector<int> next_equal_;  // which may come only after this one, or kNone

  int level_ = 0;
  Level current_;
  Level next_;
  planner::Shortlist shortlist_;
  planner::History history_;
  const std::vector<planner::Candidate>* survivors_ = nullptr;
  int block_ = 0;  // the next to expand or to build
  float best_score_ = 0;
  Effort effort_ = 0;
};

}  // namespace blockshop::job_order

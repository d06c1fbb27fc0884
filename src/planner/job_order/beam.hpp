#pragma once

#include <span>
#include <vector>

#include "planner/driver/beam_driver.hpp"
#include "planner/job_order/append.hpp"

namespace blockshop::job_order {

/// Some jobs to put in order, between two fixed parts of a plan.
struct Window {
  Profile before;
  std::vector<int> jobs;
  /// By machine: the time from the next job's start on it to the end. If this is empty, the score alone picks
  /// the order.
  Profile after;
};

/// A beam search that appends whole jobs. An action is the position in the window of the job that it appends.
///
/// A state's score is the time that its machines have stood idle or blocked, less the prices of its jobs. Of
/// states with the same jobs and the same last one, only the best is kept.
class Beam final : public planner::BeamDriver {
 public:
  /// `prices` has one for each job of the shop. The routes must outlive the beam.
  Beam(const Routes& routes, Window window, std::span<const float> prices, int width);

  /// About what a beam costs, divided by its width. None costs less than a beam of width kBlockStates.
  static double expected_effort_per_width(const Graph& graph, int jobs);
  static int max_width(const Graph& graph, int jobs, std::size_t bytes);

  /// Once done: the window's jobs, in the best order found.
  std::vector<int> order() const;

 private:
  /// The states that have equally many jobs.
  struct Level {
    std::vector<std::uint64_t> keys;  // by state: a hash of its set of jobs
    std::vector<Row> profiles;
    std::vector<Row> scores;          // by block
    std::vector<std::uint32_t> open;  // by block and job: a bit for each state that may take it next
  };

  LevelBegun begin_level() override;
  Effort expand(int block) override;
  int begin_building() override;
  Effort build(int block) override;
  LevelEnded end_level() override;

  void resize(Level& level, int states) const;
  float end_of(int state) const;

  const Routes& routes_;
  Window window_;
  int rows_;
  ScoreChildren score_children_ = child_scorer();
  // By position in the window.
  std::vector<float> credits_;
  std::vector<std::uint64_t> keys_;
  std::vector<int> next_equal_;  // the next equal job, which may come only after this one, or kNone

  Level current_;
  Level next_;
  float best_score_ = 0;
};

}  // namespace blockshop::job_order

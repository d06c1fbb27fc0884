#pragma once

#include <span>
#include <vector>

#include "planner/driver/history.hpp"
#include "planner/driver/shortlist.hpp"
#include "support/effort.hpp"

namespace blockshop::planner {

/// Runs a beam search. A derived class supplies the states, and the actions that lead from one to the next.
///
/// A beam search builds many plans side by side. The partial plans that have come equally
/// far are a level, and each level goes through three phases:
///
/// 1. Expand: the children of each state are scored, but not built.
/// 2. Select: of children with the same key only the best is kept, and of those about `width` survive.
/// 3. Build: the survivors become the states of the next level.
///
/// Expanding and building are done in parts, such as one state or one block of states. The search can pause
/// after any part, and its result does not depend on where it paused.
class BeamDriver {
 public:
  BeamDriver(const BeamDriver&) = delete;
  BeamDriver& operator=(const BeamDriver&) = delete;

  /// Works for about `budget`, or until the search is done. Returns the effort spent.
  Effort advance(Effort budget);
  /// Works until the level is over. The search must not be done.
  void advance_level();

  bool done() const { return level_ == levels_ || has_died_; }
  /// Whether the search ended early, because no state had a child.
  bool has_died() const { return has_died_; }
  int level() const { return level_; }
  int levels() const { return levels_; }
  int levels_left() const { return levels_ - level_; }

  int width() const { return width_; }
  /// Sets the width of the levels to come, up to the width that the beam was made with.
  void set_width(int width);
  /// The mean width of the levels so far.
  double mean_width() const;
  /// What a search of all levels would cost at a width of one, going by the levels so far.
  double effort_per_width() const;

 protected:
  struct LevelBegun {
    int parts;  ///< The number of calls to expand(). It is at least 1.
    int width;  ///< How many children may survive. It is at least 1.
    Effort effort = 0;
  };
  struct LevelEnded {
    int next_level;
    Effort effort = 0;
  };

  /// The search starts on level 0, with one state.
  BeamDriver(int levels, int width) : levels_(levels), widest_(width), width_(width) {}
  ~BeamDriver() = default;

  /// Starts anew with one state, to which these actions have led.
  void start_at(int level, std::span<const int> actions = {});

  virtual LevelBegun begin_level() = 0;
  /// Scores children, and calls offer() for those below cutoff().
  virtual Effort expand(int part) = 0;
  /// Called once survivors() is known. Returns the number of calls to build().
  virtual int begin_building() = 0;
  /// Builds survivors, and calls add_state() and record() for each.
  virtual Effort build(int part) = 0;
  /// Makes the states that were added the current ones. If none was added, the search dies.
  virtual LevelEnded end_level() = 0;

  float cutoff() const { return shortlist_.cutoff(); }
  void offer(const Candidate& child) { shortlist_.offer(child); }
  std::span<const Candidate> survivors() const { return survivors_; }

  /// Adds a state to the next level. States are numbered in the order of these calls. A state that is ahead
  /// of its level is carried over as its own child, without an action.
  void add_state(int parent) { next_trails_.push_back(trails_[parent]); }
  /// Notes an action that led to the state which was added last.
  void record(int action) { next_trails_.back() = history_.add(next_trails_.back(), action); }
  /// The actions that led to a current state, in order.
  std::vector<int> actions_of(int state) const { return history_.actions_of(trails_[state]); }

 private:
  enum class Phase { begin, expand, select, build };

  Effort step();
  Effort finish_level();

  int levels_;
  int widest_;
  int width_;
  int level_ = 0;
  int first_level_ = 0;
  bool has_died_ = false;

  Phase phase_ = Phase::begin;
  int part_ = 0;
  int parts_ = 0;
  Shortlist shortlist_;
  std::span<const Candidate> survivors_;

  History history_;
  std::vector<int> trails_{History::kEmptyTrail};  // by state
  std::vector<int> next_trails_;

  Effort total_effort_ = 0;
  double summed_widths_ = 0;  // over the levels so far
};

}  // namespace blockshop::planner

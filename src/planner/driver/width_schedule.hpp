#pragma once

#include <limits>

#include "planner/driver/beam_driver.hpp"

namespace blockshop::planner {

/// Gives the widths of a method's rounds, each of which runs one beam.
///
/// A whole round plans the whole shop, and is wider than the whole round before. Those widths do not depend
/// on the clock, so a longer run makes the plans of a shorter one and then more. Only the last whole round is
/// fitted to the time limit. A replanning round keeps a part of the best plan, and makes the rest anew.
///
/// `effort_left` is always the effort that the method can expect before the run ends, and may be infinite.
class WidthSchedule {
 public:
  struct Rules {
    double first_width;
    double growth;
    /// From this width on, widths only double and no round is fitted to the time limit.
    double ample_width = std::numeric_limits<double>::infinity();
    /// The share of `effort_left` that is counted on.
    double safe_share;
    /// A whole round is begun only if there is time for this share of the last one's width.
    double least_useful_share;
    /// A round is the last, and takes all the time, if there is not time for this many of its regular width.
    double last_round_within = 1;
    /// The last round may widen by this factor, if it turns out faster than expected.
    double last_round_room = 1;
    /// Replanning gets this share of the whole rounds' effort, even while there is time for those.
    double replanning_effort = 0;
    /// The width of a replanning round, as a share of that of the last whole round.
    double replanning_width = 1;
  };

  /// `index` is the planner's. Neighbouring planners get different widths, so their rounds end at different
  /// times.
  WidthSchedule(const Rules& rules, int index);

  /// Whether the next round should replan, if the method has a plan to do so from.
  bool prefers_replanning(double effort_left) const;
  bool is_replanning() const { return is_replanning_; }

  /// These begin a round, and return the width to make its beam with. `kept` is the share of the plan that
  /// stays.
  int begin_whole_round(double effort_left, int widest);
  int begin_replanning(double effort_left, int widest, double kept);

  /// Advances the round's beam, first fitting its width to the time left where that is due. `setup` is what
  /// the method has just spent on making the beam. Returns the effort of both.
  Effort advance(BeamDriver& beam, Effort budget, double effort_left, Effort setup);
  /// What the current round has cost so far.
  double round_effort() const { return round_effort_; }

  /// Takes note of what the round cost, divided by its width.
  void end_round(double effort_per_width);

 private:
  bool is_ample() const { return next_width_ >= rules_.ample_width; }
  /// The width at which a whole round would take all the effort that is left.
  double affordable(double effort_left) const { return rules_.safe_share * effort_left / effort_per_width_; }

  Rules rules_;
  double next_width_;
  double last_width_ = 0;  // of a whole round
  double effort_per_width_ = 1;
  double whole_effort_ = 0;
  double replanning_effort_ = 0;

  bool is_replanning_ = false;
  bool is_fitted_ = false;
  double round_effort_ = 0;
};

}  // namespace blockshop::planner

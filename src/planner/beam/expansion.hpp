#pragma once

#include <array>
#include <vector>

#include "planner/beam/features.hpp"

namespace blockshop::beam {

/// The children of one state, scored without building any.
///
/// A score estimates the makespan in scaled time, times the number of machines, up to a constant for each
/// level. It is the cost for the parent's features, for the child's move, and for each earlier move that it
/// passes over.
struct Expansion {
  static constexpr int kMaxChildren = kMaxMoves;

  struct Child {
    int visit;
    int group;
  };
  /// One job's move to its next machine, or all the entries on one machine. Groups are in order of time.
  struct MoveGroup {
    Ticks time;
    int machine;
    int job;  ///< The job's index in Features::jobs, or kEntries.
    int children = 0;

    bool passes_over(const MoveGroup& other) const {
      return (other.time < time) & (other.machine != machine);
    }
  };
  static constexpr int kEntries = -1;

  explicit Expansion(const ShopView& shop);

  /// Computes a state's features, and lists the moves worth making. There are none only in a deadlock.
  void list(State state);

  /// Fills `base` and `scores`.
  void score(const Network& network, const StageWeights& weights);

  const ShopView& shop;
  Features features;
  double elapsed = 0;  ///< The time so far, on the scale of the scores.
  std::vector<MoveGroup> groups;
  std::vector<Child> children;
  std::array<MoveInputs, kMaxChildren + kBlock> moves{};

  double base = 0;  ///< To be added to each score.
  std::array<float, kMaxChildren> scores{};

 private:
  void find_groups(State state, bool only_due);
  void add_children(State state);
  void add(State state, int visit, int group);

  int most_jobs_;  // no job enters a shop that holds this many
  int most_entries_;
  std::vector<MoveGroup> found_;
};

}  // namespace blockshop::beam

#pragma once

#include <array>
#include <vector>

#include "beam/outlook.hpp"

namespace blockshop::beam {

/// The children of one floor, scored without building any.
///
/// A score estimates the makespan in beats, times the number of machines, up to a constant for each level. It
/// is the charge for the parent's outlook, for the child's move, and for each earlier move that it passes
/// over.
struct Brood {
  static constexpr int kMaxChildren = 48;

  struct Child {
    int leg;
    int turn;
  };
  /// One job's move to its next machine, or all the entries on one machine. Turns are in order of time.
  struct Turn {
    Ticks time;
    int machine;
    int job;  ///< In the outlook, or kEntries.
    int children = 0;

    bool passes_over(const Turn& other) const { return (other.time < time) & (other.machine != machine); }
  };
  static constexpr int kEntries = -1;

  explicit Brood(const Routes& routes);

  /// Surveys a floor, and lists the moves worth making. There are none only in a deadlock.
  void list(Floor floor);

  /// Fills `base` and `scores`.
  void score(const Network& network, const StageWeights& weights);

  const Routes& routes;
  Outlook outlook;
  double elapsed = 0;  ///< In the unit of the scores.
  std::vector<Turn> turns;
  std::vector<Child> children;
  std::array<MoveInputs, kMaxChildren + Outlook::kBlock> moves{};

  double base = 0;  ///< To be added to each score.
  std::array<float, kMaxChildren> scores{};

 private:
  void find_turns(Floor floor, bool only_due);
  void add_children(Floor floor);
  void add(Floor floor, int leg, int turn);

  int crowd_;  // no job enters a shop that holds this many
  std::vector<Turn> found_;
};

/// What the perceptrons charge, worked out on vector lanes.
struct Charges {
  float floor;
  std::array<float, Brood::kMaxChildren> move;
  std::array<float, Brood::kMaxChildren> pass;
};
void charge_on_lanes(const Brood& brood, const Network& network, const StageWeights& weights,
                     Charges& charges);

}  // namespace blockshop::beam

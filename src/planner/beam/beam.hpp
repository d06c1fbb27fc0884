#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "planner/beam/expansion.hpp"
#include "planner/driver/beam_driver.hpp"

namespace blockshop::beam {

/// The beam in order of time, for shops without rules. An action is the visit that a move starts.
///
/// States with equally many visits started are a level. A state in which a ring has swapped is some levels
/// ahead, and waits until the others are there.
class Beam final : public planner::BeamDriver {
 public:
  /// The scores of a level's survivors.
  struct Tally {
    int level = 0;
    int survivors = 0;
    double best = 0;
    double mean = 0;
  };

  /// The shop and the network must outlive the beam.
  Beam(const ShopView& shop, const Network& network, int width);

  /// The greatest width that fits this much memory.
  static int max_width(const ShopView& shop, std::size_t bytes);

  /// Makes the first `stays` moves as a plan does. This must come before advance().
  Effort follow(const Orders& orders, int stays);

  /// From now on, drops states that cannot end by this time of the graph.
  void set_ceiling(Time ceiling);

  /// The orders of the best plan, if the search has reached the last level.
  std::optional<Orders> orders() const;

  // Training looks at a search between its levels, and tries out single moves.
  /// Advances by a level. Once the search is done, it gives the score of the best plan instead.
  Tally tally_level();
  /// The states that the next level will expand.
  std::vector<State> front() const;
  /// All living states, each with the visits that it has started, in order.
  std::vector<std::pair<State, std::vector<int>>> trails() const;
  /// Starts anew with one child of another beam's state. orders() then means nothing.
  void restart(State parent, int visit);
  int evictions() const { return evictions_; }

 private:
  struct Entry {
    int slot;
    int level;
  };

  LevelBegun begin_level() override;
  Effort expand(int part) override;
  int begin_building() override;
  Effort build(int part) override;
  LevelEnded end_level() override;

  void start_from_first_slot();
  void evict();
  State state_of(int state) const { return states_[living_[state].slot]; }
  int best_state() const;

  const ShopView& shop_;
  const Network& network_;
  StageWeights weights_{};
  int staged_level_ = -1;
  double ceiling_ = std::numeric_limits<double>::infinity();  // in ticks
  int slots_;
  StateArray states_;
  std::vector<int> free_slots_;
  Expansion expansion_;

  std::vector<Entry> living_;
  std::vector<Entry> next_;
  std::vector<int> parents_;      // the living states that are on the current level
  std::optional<double> origin_;  // is taken off this level's scores, which keeps them exact as floats
  std::vector<int> log_;
  int evictions_ = 0;
};

}  // namespace blockshop::beam

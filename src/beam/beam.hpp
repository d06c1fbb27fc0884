#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "beam/brood.hpp"
#include "beam/history.hpp"
#include "beam/shortlist.hpp"
#include "model/effort.hpp"
#include "model/limits.hpp"

namespace blockshop::beam {

/// One beam search over floors, with moves made in order of time. It can be put aside at any point.
///
/// Floors with equally many legs started are a level. Their children compete, and the survivors are built.
/// One whose ring has turned is some levels ahead, and sleeps until the others are there.
class Beam {
 public:
  /// The scores of a level's survivors.
  struct Tally {
    int level = 0;
    int survivors = 0;
    double best = 0;
    double mean = 0;
  };

  /// The routes and the network must outlive the beam.
  Beam(const Routes& routes, const Network& network, int width);

  /// The most that fits this much memory.
  static int max_width(const Routes& routes, std::size_t bytes);

  /// Makes the first `stays` moves as in a plan. Only before advance().
  Effort follow(const Orders& orders, int stays);

  /// From now on, drops floors that cannot end by this time of the graph.
  void set_ceiling(Time ceiling);

  /// At most the width that it was made with.
  void set_width(int width);

  /// Works for about `budget`, or until it is done.
  Effort advance(Effort budget);

  bool done() const { return living_.empty(); }
  int level() const { return level_; }
  int width() const { return width_; }
  /// What a search of the whole shop costs for each unit of width, going by the levels so far.
  double effort_per_width() const;
  /// Once done: the orders of its best plan, unless all floors were dropped.
  std::optional<Orders> orders() const;

  // Training looks at a search level by level, and tries out single moves.
  Tally advance_level();
  /// Between levels: the floors of the next.
  std::vector<Floor> front() const;
  /// Between levels: all living floors, each with the legs that it has started, in order.
  std::vector<std::pair<Floor, std::vector<int>>> trails() const;
  /// Between levels: starts anew with one child of another beam's floor. It will have no orders.
  void restart(Floor parent, int leg);
  int evictions() const { return evictions_; }

 private:
  struct Living {
    int slot;
    int move;
    int level;
  };

  void step();
  void begin_level();
  void finish();
  void expand(int parent);
  void build(const Candidate& candidate);
  void end_level();
  void evict();
  int record(int move);

  const Routes& routes_;
  const Network& network_;
  StageWeights weights_{};
  int staged_level_ = -1;
  int room_;
  int width_;
  double ceiling_ = std::numeric_limits<double>::infinity();  // in ticks
  Floors floors_;
  std::vector<int> free_slots_;
  Brood brood_;
  Shortlist shortlist_;
  History history_;

  int level_ = 0;
  std::vector<Living> living_;
  std::vector<Living> awake_;
  std::vector<Living> next_;
  std::size_t expanded_ = 0;
  std::optional<double> origin_;  // of this level's scores, which keeps them exact as floats
  const std::vector<Candidate>* survivors_ = nullptr;
  std::size_t built_ = 0;
  Tally tally_;

  std::vector<int> log_;
  std::vector<int> best_legs_;
  int evictions_ = 0;
  Effort effort_ = 0;
  Effort total_effort_ = 0;
  double widths_ = 0;  // summed over the levels so far
};

}  // namespace blockshop::beam

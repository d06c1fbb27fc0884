#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "model/shop/limits.hpp"
#include "planner/beam/expansion.hpp"
#include "planner/history.hpp"
#include "planner/shortlist.hpp"
#include "support/effort.hpp"

namespace blockshop::beam {

using planner::Candidate;
using planner::History;
using planner::Shortlist;

/// One beam search over states, with moves made in order of time. It can be put aside at any point.
///
/// States with equally many tasks started are a level. Their children compete, and the survivors are built.
/// One whose ring has swapped is some levels ahead, and sleeps until the others are there.
class Beam {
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

  /// The most that fits this much memory.
  static int max_width(const ShopView& shop, std::size_t bytes);

  /// Makes the first `stays` moves as in a plan. Only before advance().
  Effort follow(const Orders& orders, int stays);

  /// From now on, drops states that cannot end by this time of the graph.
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
  /// Once done: the orders of its best plan, unless all states were dropped.
  std::optional<Orders> orders() const;

  // Training looks at a search level by level, and tries out single moves.
  Tally advance_level();
  /// Between levels: the states of the next.
  std::vector<State> front() const;
  /// Between levels: all living states, each with the tasks that it has started, in order.
  std::vector<std::pair<State, std::vector<int>>> trails() const;
  /// Between levels: starts anew with one child of another beam's state. It will have no orders.
  void restart(State parent, int task);
  int evictions() const { return evictions_; }

 private:
  struct Entry {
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

  const ShopView& shop_;
  const Network& network_;
  StageWeights weights_{};
  int staged_level_ = -1;
  int room_;
  int width_;
  double ceiling_ = std::numeric_limits<double>::infinity();  // in ticks
  StateStore states_;
  std::vector<int> free_slots_;
  Expansion expansion_;
  Shortlist shortlist_;
  History history_;

  int level_ = 0;
  std::vector<Entry> living_;
  std::vector<Entry> awake_;
  std::vector<Entry> next_;
  std::size_t expanded_ = 0;
  std::optional<double> origin_;  // of this level's scores, which keeps them exact as floats
  const std::vector<Candidate>* survivors_ = nullptr;
  std::size_t built_ = 0;
  Tally tally_;

  std::vector<int> log_;
  std::vector<int> best_tasks_;
  int evictions_ = 0;
  Effort effort_ = 0;
  Effort total_effort_ = 0;
  double widths_ = 0;  // summed over the levels so far
};

}  // namespace blockshop::beam

#pragma once

#include <optional>
#include <vector>

#include "beam/brood.hpp"
#include "beam/history.hpp"
#include "beam/shortlist.hpp"
#include "model/effort.hpp"

namespace blockshop::beam {

/// One beam search over floors, with moves made in order of time. It can be put aside at any point.
///
/// Floors with equally many legs started are a level. Their children compete, and the survivors are built.
/// One whose ring has turned is some levels ahead, and sleeps until the others are there.
class Beam {
 public:
  /// The routes must outlive the beam.
  Beam(const Routes& routes, const Weights& weights, int width);

  /// The most that fits the memory budget.
  static int max_width(const Routes& routes);

  /// Makes the first `stays` moves as in a plan. Only before advance().
  Effort follow(const Orders& orders, int stays);

  /// Works for about `budget`, or until it is done.
  Effort advance(Effort budget);

  /// At most the width that it was made with.
  void narrow(int width);

  bool done() const { return living_.empty(); }
  int level() const { return level_; }
  int width() const { return width_; }
  /// Once done: the orders of its best plan. Without swaps, it gives up after too many deadlocks.
  std::optional<Orders> orders() const;
  int evictions() const { return evictions_; }

 private:
  struct Living {
    int slot;
    int move;
    int level;
  };

  void begin_level();
  void expand(int parent);
  void build(const Candidate& candidate);
  void end_level();
  void evict();
  int record(int move);

  const Routes& routes_;
  int room_;
  int width_;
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
  const std::vector<Candidate>* survivors_ = nullptr;
  std::size_t built_ = 0;

  std::vector<int> log_;
  std::vector<int> best_legs_;
  int evictions_ = 0;
  Effort effort_ = 0;
};

}  // namespace blockshop::beam

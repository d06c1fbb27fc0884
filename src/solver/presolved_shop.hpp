#pragma once

#include <optional>

#include "model/presolve/cells.hpp"
#include "model/presolve/presolve.hpp"

namespace blockshop {

/// The graph that a run works on, and its cells. Each rank makes the same from the same plan.
class PresolvedShop {
 public:
  /// For the first plan. The stated graph must outlive it.
  explicit PresolvedShop(const Graph& stated)
      : smaller_(presolved(stated)), cells_(smaller_ ? *smaller_ : stated) {}

  /// For the search, which starts from this schedule of the stated graph. Under the makespan it looks only
  /// for plans that end sooner, so later dates cannot bind. Without a plan the shop stays one cell, in which
  /// the planners can trade one missed deadline against another.
  PresolvedShop(const Graph& stated, const Schedule& start)
      : smaller_(presolved(
            stated, start.exists() && !stated.is_sum() ? stated.clock().ticks_at(start.makespan) : kNoBound)),
        cells_(smaller_ ? *smaller_ : stated, start.exists()) {}

  const Graph& graph() const { return cells_.whole(); }
  const Cells& cells() const { return cells_; }

 private:
  std::optional<Graph> smaller_;
  Cells cells_;
};

}  // namespace blockshop

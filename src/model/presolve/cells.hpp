#pragma once

#include <span>
#include <vector>

#include "model/graph/subtree.hpp"
#include "model/timing/schedule.hpp"

namespace blockshop {

/// A shop cut into cells: groups of jobs that share no machine, store or link with the others.
///
/// The makespan is the longest of the cells' own, so each is planned and searched as a shop by itself, and
/// their work adds up where it would multiply. Most shops are one cell. So is any whose objective is a sum,
/// or that has a past.
class Cells {
 public:
  /// Beyond so many, groups share a cell.
  static constexpr int kMaxCells = 4096;

  /// The graph must outlive this. Without `may_split` it is one cell.
  explicit Cells(const Graph& whole, bool may_split = true);
  Cells(const Cells&) = delete;
  Cells& operator=(const Cells&) = delete;

  const Graph& whole() const { return whole_; }
  int size() const { return static_cast<int>(stays_.size()); }
  const Graph& operator[](int cell) const { return graphs_.empty() ? whole_ : graphs_[cell]; }

  /// Splits the whole shop's schedule into one for each cell, and joins those again. A schedule that does not
  /// exist splits into ones that do not, and join() gives no_schedule() if any cell lacks one.
  std::vector<Schedule> split(const Schedule& schedule) const;
  Schedule join(std::span<const Schedule> schedules) const;

  /// The same subtrees, in the numbers of the whole shop.
  std::vector<Subtree> in_whole(int cell, std::vector<Subtree> subtrees) const;
  /// Subtrees of a cell that hold its part of every plan in these. Decisions about other cells are dropped.
  std::vector<Subtree> in_cell(int cell, std::vector<Subtree> subtrees) const;

 private:
  struct StayInCell {
    int cell;
    int stay;
  };

  const Graph& whole_;
  std::vector<Graph> graphs_;            // none if the shop is one cell
  std::vector<std::vector<int>> stays_;  // by cell and stay: the whole shop's stay
  std::vector<StayInCell> in_cells_;     // by the whole shop's stay
};

/// The cell that sets the makespan: the first, if several do. Only work on that one can help.
int critical_cell(std::span<const Schedule> schedules);

}  // namespace blockshop

#pragma once

#include <vector>

#include "blockshop/solve.hpp"
#include "model/presolve/cells.hpp"

namespace blockshop {

/// Throws std::logic_error unless the schedule's plan passes the checker, and has the schedule's value.
Plan checked_plan(const Instance& instance, const Graph& graph, const Schedule& schedule);

/// The best schedule of each cell, and the checked plan of the whole shop that they make.
class BestPlan {
 public:
  /// The instance and the cells must outlive it.
  BestPlan(const Instance& instance, const Cells& cells, const Schedule& start);

  const Schedule& of(int cell) const { return schedules_[cell]; }
  int critical_cell() const { return critical_cell_; }
  Time value() const { return of(critical_cell_).value; }

  /// Returns whether the orders are better than the cell's. Orders that miss deadlines count only for
  /// closest(). Throws std::logic_error if they break another rule.
  bool offer(int cell, Orders orders);

  /// Brings whole() and plan() up to date, which takes time in proportion to the whole shop. Throws
  /// std::logic_error unless the plan passes the checker.
  void check();
  bool is_checked() const { return is_checked_; }
  const Schedule& whole() const { return whole_; }
  /// Empty while whole() does not exist.
  const Plan& plan() const { return plan_; }
  /// While there is no plan: of the late ones that were offered, the one that misses its deadlines least.
  std::optional<ClosestPlan> closest() const;

 private:
  const Instance& instance_;
  const Cells& cells_;
  std::vector<Schedule> schedules_;
  int critical_cell_;
  bool is_checked_ = false;
  Schedule whole_;
  Plan plan_;
  std::optional<LateOrders> closest_;
};

}  // namespace blockshop

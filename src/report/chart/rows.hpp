#pragma once

#include <string>
#include <vector>

#include "report/shown_plan.hpp"

namespace blockshop::gantt {

struct Row {
  enum class Kind { unit, buffer, due_dates, lateness };

  Kind kind = Kind::unit;
  int group = 0;       ///< Rows of one group share a background. A machine's group is its index.
  std::string label;   ///< The label is not yet escaped, and may be shortened.
  std::string suffix;  ///< Follows the label, and is always shown.
  Shares shares{};     ///< How the unit spends its time, if the row is a unit's.
  std::string note;    ///< Is shown instead of the shares in other rows.
  int lanes = 1;       ///< Bars that overlap in time lie in lanes, one above another.
  double top = 0;      ///< In pixels from the top of the plot.
  double height = 0;

  double middle() const { return top + height / 2; }
};

struct Lane {
  int row = 0;
  int lane = 0;
};

/// The chart's rows from the top, and what goes where. Layout gives them their heights.
struct Rows {
  explicit Rows(const ShownPlan& shown);

  std::vector<Row> all;
  std::vector<int> of_operation;
  std::vector<std::pair<int, int>> of_machine;  ///< The first and the last row of each machine.
  std::vector<Lane> of_wait;                    ///< The lane of each of ShownPlan::waits.
  std::vector<Lane> of_lateness;                ///< The lane of each job that is late.
  int of_due_dates = -1;                        ///< The row of due dates, or -1 if none is in the plan.
};

}  // namespace blockshop::gantt

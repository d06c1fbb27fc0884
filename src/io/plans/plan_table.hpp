#pragma once

#include <array>
#include <string>
#include <string_view>

#include "io/tables/grid.hpp"

namespace blockshop::io {

/// The row of a plan's headings, or -1.
int find_plan_headings(const Grid& grid);

/// A table with a row per operation, and its columns. One that it lacks is -1.
struct PlanTable {
  PlanTable(const Grid& grid, int heading_row);

  bool is_json() const { return grid->delimiter == 0 && !grid->source().is_sheet(); }
  /// Whether the table is one of the sheets that together hold a plan, in a workbook that we wrote.
  bool is_dispatch_list() const { return grid->source().is_sheet() && position >= 0; }
  int rows() const { return grid->rows() - heading_row - 1; }

  const Grid* grid;
  int heading_row;
  int position;
  int job;
  int step;
  int machine;
  int unit;
  int turn;
  std::array<int, 3> times;  ///< Start, end and leave.
  std::array<int, 3> dates;  ///< The dates of start, end and leave.
};

/// An operation's row. It has no table if the plan lacks the operation.
struct PlanRow {
  std::string_view text(int column) const { return table->grid->text(row, column); }
  std::string_view label(int column) const { return table->grid->untrimmed(row, column); }
  std::string_view heading(int column) const { return table->grid->text(table->heading_row, column); }
  const Source& source() const { return table->grid->source(); }
  int line() const { return table->grid->line(row); }
  /// Throws PlanMismatch.
  [[noreturn]] void mismatch(Fault fault) const;

  const PlanTable* table = nullptr;
  int row = 0;
  int option = 0;  ///< The step's option, as in Timing.
};

/// Whether a plan must fit the shop, or was made before the shop changed.
enum class PlanFit { exact, earlier };

}  // namespace blockshop::io

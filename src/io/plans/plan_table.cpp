#include "io/plans/plan_table.hpp"

#include <algorithm>

#include "io/plans/plan_file.hpp"
#include "io/tables/headings.hpp"
#include "io/text/limits.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

int column_called(const Grid& grid, int row, std::string_view names) {
  for (int column = 0; column < std::min<int>(grid.width(row), kMaxColumns); ++column)
    if (is_one_of(heading_key(grid.text(row, column)), names)) return column;
  return -1;
}

}  // namespace

int find_plan_headings(const Grid& grid) {
  for (int row = 0; row < std::min(grid.rows(), kMaxTitleRows); ++row)
    if (column_called(grid, row, "start starttime") >= 0 && column_called(grid, row, "job") >= 0) return row;
  return -1;
}

PlanTable::PlanTable(const Grid& grid, int heading_row) : grid(&grid), heading_row(heading_row) {
  const auto column = [&](std::string_view names) { return column_called(grid, heading_row, names); };
  position = column("position");
  job = column("job");
  step = column("step");
  machine = column("machine");
  unit = column("unit");
  turn = column("turn");
  times = {column("start starttime"), column("end endtime"), column("leave leavetime")};
  dates = {column("startat"), column("endat"), column("leaveat")};
}

void PlanRow::mismatch(Fault fault) const { throw PlanMismatch(source().located(std::move(fault), line())); }

}  // namespace blockshop::io

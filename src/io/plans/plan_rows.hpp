#pragma once

#include "io/tables/grid.hpp"

namespace blockshop::io {

/// The row of a plan's headings, or -1.
int find_plan_headings(const Grid& grid);

/// Matches a row per operation to the instance, by labels and step. Throws PlanMismatch if they do not fit.
Plan read_plan_rows(const Grid& grid, int heading_row, const Instance& instance);

}  // namespace blockshop::io

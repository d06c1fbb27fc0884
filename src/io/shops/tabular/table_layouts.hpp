#pragma once

#include <vector>

#include "io/shops/shop_builder.hpp"
#include "io/tables/columns.hpp"

// The layouts of a table. Each reader takes the rows that hold data.
namespace blockshop::io {

/// The rows below the headings, without remarks and totals, which a note names. Fails if there are none.
std::vector<int> data_rows(const Grid& grid, const Columns& columns);

/// Whether the row holds a job's name but no step, and the next a step but no job. The others are columns.
bool heads_a_job(const Grid& grid, int row, int job, int step, int machine, int duration);

/// A row per step, in any order if a column gives the order.
void read_step_rows(const Grid& grid, const Columns& columns, const std::vector<int>& rows,
                    ShopBuilder& shop);

/// A row per job, with its route in one cell, or in a cell per step from `first_column` on.
void read_route_rows(const Grid& grid, const Columns& columns, const std::vector<int>& rows, int first_column,
                     ShopBuilder& shop);

/// A row per job, with a list of machines in one cell and a list of durations in another.
void read_list_rows(const Grid& grid, const Columns& columns, const std::vector<int>& rows,
                    ShopBuilder& shop);

/// A row per job, with a column of machines and a column of durations for each step.
void read_wide_rows(const Grid& grid, const Columns& columns, const std::vector<int>& rows,
                    ShopBuilder& shop);

}  // namespace blockshop::io

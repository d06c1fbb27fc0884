#pragma once

#include <vector>

#include "io/columns.hpp"
#include "io/shop_builder.hpp"

// The layouts of a table. Each reader takes the rows that hold data.
namespace blockshop::io {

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

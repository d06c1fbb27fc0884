#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "io/shops/tabular/routes.hpp"
#include "io/tables/columns.hpp"

// The layouts of a table of steps.
namespace blockshop::io {

/// Finds the layout. `listed_machines` are the keys of the names in a table of machines.
Routes read_routes(const Grid& grid, std::unordered_set<std::string> listed_machines = {},
                   std::string name = {});

/// Reads a sheet of machines and a sheet of durations, each with a row per job.
Routes read_sheet_pair(const Grid& machines, const Grid& times);

/// The rows below the headings, without remarks and totals, which a note names. Fails if there are none.
std::vector<int> data_rows(const Grid& grid, const Columns& columns);

/// Whether the row holds a job's name but no step, and the next a step but no job. The others are columns.
bool heads_a_job(const Grid& grid, int row, int job, int step, int machine, int duration);

/// Takes a column of durations, and any column that gives their unit of time.
DurationColumn take_durations(int column, std::string_view use, RouteBuilder& routes);

/// Reads a row per step, in any order if a column gives the order.
void read_step_rows(const Columns& columns, RouteBuilder& routes);

/// Starts a job for each row, and lets `read_steps` fill it.
void for_each_job(int job_column, RouteBuilder& routes, const std::function<void(int row)>& read_steps);

/// Reads a row per job, with its route in one cell, or in a cell per step from `first_column` on.
void read_route_rows(const Columns& columns, int first_column, RouteBuilder& routes);

/// Reads a row per job, with a list of machines in one cell and a list of durations in another.
void read_list_rows(const Columns& columns, RouteBuilder& routes);

/// Reads a row per job, with a column of machines and a column of durations for each step.
void read_wide_rows(const Columns& columns, RouteBuilder& routes);

/// Puts columns such as "Machine 2" and "Machine 1" in the order of their numbers.
std::vector<int> in_step_order(const Table& table, std::vector<int> columns);

struct LineColumns {
  int job = -1;
  std::vector<int> machines;
};

/// Reads the table if it has a row per job and a column per machine. `despite_doubt` does what --format
/// flow-by-job does.
std::optional<LineColumns> find_line(const Grid& grid, const Columns& columns, bool despite_doubt = false);
void read_line_rows(const LineColumns& line, RouteBuilder& routes);

}  // namespace blockshop::io

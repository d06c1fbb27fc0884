// Finds a table's layout.
#include <algorithm>

#include "io/shops/tabular/table_layouts.hpp"
#include "io/tables/route_text.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

/// A cell too many moves the other cells. Most often it comes from a decimal comma in a file that commas
/// separate.
void refuse_overlong_rows(const Grid& grid, const Columns& columns, const std::vector<int>& rows) {
  if (grid.delimiter == 0 || columns.heading_row() < 0) return;
  const int width = grid.width(columns.heading_row());
  for (const int row : rows)
    if (grid.width(row) > width)
      grid.source().fail(grid.line(row),
                         "this row has {} cells, but there are {} headings; put quotes around a "
                         "value that holds the separator, such as a decimal comma",
                         grid.width(row), width);
}

bool holds_lists(const Grid& grid, const std::vector<int>& rows, int machine, int duration) {
  return std::ranges::any_of(rows, [&](int row) {
    const std::string_view text = grid.text(row, duration);
    if (is_duration(text)) return false;
    const std::vector<std::string_view> items = list_items(text);
    return items.size() > 1 && std::ranges::all_of(items, is_duration) &&
           list_items(grid.text(row, machine)).size() == items.size();
  });
}

/// Finds the column of routes. "Acme (3)" and "Mon 08:15" have the form of a step too, so a column needs a
/// fitting heading or a second step.
int find_route_column(const Table& table, const Columns& columns) {
  const Grid& grid = table.grid();
  const int job = columns.first(Role::job);
  for (const int row : table.rows()) {
    for (int column = -1; (column = route_column(grid, row, job, column + 1)) >= 0;) {
      const std::string_view heading = table.heading(column);
      if (names_another_field(heading)) continue;
      std::string_view route = grid.text(row, column);
      RouteStep step;
      const bool has_two_steps =
          take_route_step(route, step) && (is_route(route) || is_route(grid.text(row, column + 1)));
      const Meaning meaning = column_meaning(heading);
      if (has_two_steps || contains(grid.text(row, column), "[") ||
          columns.meaning(column).role == Role::machine || meaning.role == Role::step ||
          heading_key(heading) == "routing")
        return column;
    }
  }
  return -1;
}

/// Returns the name of the layout.
const char* read_rows(const Columns& columns, RouteBuilder& routes) {
  const Table& table = routes.table();
  const Grid& grid = table.grid();
  const std::vector<int> machines = columns.best(Role::machine);
  const std::vector<int> durations = columns.best(Role::duration);
  const bool may_hold_routes =
      columns.heading_row() >= 0 &&
      (durations.empty() || (columns.meaning(durations[0]).rank > 3 &&
                             (machines.empty() || columns.sample().mostly(machines[0], is_route))));
  if (const int column = may_hold_routes ? find_route_column(table, columns) : -1; column >= 0) {
    read_route_rows(columns, column, routes);
    return "table, a route per job";
  }
  if (const std::optional<LineColumns> line = find_line(grid, columns)) {
    refuse_overlong_rows(grid, columns, table.rows());
    read_line_rows(*line, routes);
    return "table, a column per machine";
  }
  if (machines.empty() && durations.empty() && find_line(grid, columns, true))
    grid.source().fail(
        table.line(),
        "there is no machine column; if every job takes one machine for each column, in their order, give "
        "`--format flow-by-job`. Otherwise name the columns with `--machine-column` and `--duration-column`");
  // A missing column of machines is reported first, since tables lack that most often.
  if (machines.empty()) columns.require(Role::machine);
  if (durations.empty()) columns.require(Role::duration);
  refuse_overlong_rows(grid, columns, table.rows());
  const int step = columns.first(Role::step);
  if (machines.size() > 1 && machines.size() == durations.size() &&
      (step < 0 || has_digit(table.heading(step))) &&
      skeleton(columns.name(machines[0])).starts_with(skeleton(columns.name(machines[1])).substr(0, 2))) {
    read_wide_rows(columns, routes);
    return "table, a row per job";
  }
  // Where a job has several rows, the lists are those of a step's options.
  const int job = columns.first(Role::job);
  if ((job < 0 || columns.sample().is_unique({job})) &&
      holds_lists(grid, table.rows(), machines[0], durations[0])) {
    read_list_rows(columns, routes);
    return "table, a route per job";
  }
  read_step_rows(columns, routes);
  return "table, a row per step";
}

}  // namespace

DurationColumn take_durations(int column, std::string_view use, RouteBuilder& routes) {
  Table& table = routes.table();
  const DurationColumn durations(table.grid(), table.heading_row(), column);
  table.take(column, use);
  table.take(durations.column_of_time_units(), "unit");
  Routes& found = routes.routes();
  const PerPiece per_piece = durations.per_piece();
  if (found.duration_column < 0) {
    found.duration_column = column;
    found.per_piece = per_piece;
  } else if (per_piece.pieces != found.per_piece.pieces || per_piece.is_rate != found.per_piece.is_rate) {
    table.source().fail(table.line(), "{} and {} are not for the same number of pieces; head them alike",
                        table.name(found.duration_column), table.name(column));
  }
  return durations;
}

Routes read_routes(const Grid& grid, std::unordered_set<std::string> listed_machines, std::string name) {
  const Columns columns(grid);
  RouteBuilder routes(Table(grid, columns.heading_row(), data_rows(grid, columns)),
                      std::move(listed_machines), columns.best(Role::machine));
  const char* layout = read_rows(columns, routes);
  return routes.finish(layout, std::move(name));
}

}  // namespace blockshop::io

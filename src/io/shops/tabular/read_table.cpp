// Finds a table's layout.
#include <algorithm>

#include "io/shops/readers.hpp"
#include "io/shops/tabular/table_layouts.hpp"
#include "io/tables/route_text.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

/// A cell too many moves the others: most often it is a decimal comma in a file that commas separate.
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

/// Returns the name of the layout.
const char* read_rows(const Grid& grid, const Columns& columns, const std::vector<int>& rows,
                      ShopBuilder& shop) {
  const std::vector<int> machines = columns.best(Role::machine);
  const std::vector<int> durations = columns.best(Role::duration);
  if (durations.empty() && columns.heading_row() >= 0) {
    for (const int row : rows) {
      const std::vector<int> jobs = columns.best(Role::job);
      const int column = route_column(grid, row, jobs.empty() ? -1 : jobs[0]);
      if (column < 0) continue;
      read_route_rows(grid, columns, rows, column, shop);
      return "table, a route per job";
    }
  }
  // What is missing is said first: the machines are what a table most often lacks.
  if (machines.empty()) columns.require(Role::machine);
  if (durations.empty()) columns.require(Role::duration);
  refuse_overlong_rows(grid, columns, rows);
  const auto is_numbered = [&](int column) { return has_digit(grid.text(columns.heading_row(), column)); };
  if (machines.size() > 1 && machines.size() == durations.size() &&
      (columns.best(Role::step).empty() || is_numbered(columns.best(Role::step)[0])) &&
      skeleton(columns.name(machines[0])).starts_with(skeleton(columns.name(machines[1])).substr(0, 2))) {
    read_wide_rows(grid, columns, rows, shop);
    return "table, a row per job";
  }
  if (holds_lists(grid, rows, machines[0], durations[0])) {
    read_list_rows(grid, columns, rows, shop);
    return "table, a route per job";
  }
  read_step_rows(grid, columns, rows, shop);
  return "table, a row per step";
}

}  // namespace

InstanceFile read_table(const Grid& grid, const std::string& name) {
  const Columns columns(grid);
  const std::vector<int> rows = data_rows(grid, columns);
  ShopBuilder shop(grid.source());
  const char* layout = read_rows(grid, columns, rows, shop);
  return {shop.finish(name, grid.delimiter == ';'), layout};
}

}  // namespace blockshop::io

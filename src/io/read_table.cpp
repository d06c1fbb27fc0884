// Finds a table's rows of data, and its layout.
#include <algorithm>

#include "io/readers.hpp"
#include "io/routes.hpp"
#include "io/tables.hpp"
#include "io/text.hpp"

namespace blockshop::io {
namespace {

std::string_view first_text(const Grid& grid, int row) {
  int column = 0;
  while (grid.text(row, column).empty()) ++column;
  return grid.text(row, column);
}

bool repeats_row(const Grid& grid, int row, int other) {
  if (other < 0 || grid.width(row) != grid.width(other)) return false;
  for (int column = 0; column < grid.width(row); ++column)
    if (grid.text(row, column) != grid.text(other, column)) return false;
  return true;
}

bool is_row_of_units(const Grid& grid, int row) {
  bool has_unit = false;
  for (int column = 0; column < grid.width(row); ++column) {
    const std::string_view text = grid.text(row, column);
    if (has_digit(text)) return false;
    has_unit |= !time_unit(heading_key(text)).empty() || is_one_of(heading_key(text), "unit units");
  }
  return has_unit;
}

bool is_row_of_totals(const Grid& grid, int row, int machine) {
  if (grid.filled(row) > 1 && machine >= 0 && has_digit(grid.text(row, machine)) &&
      !is_number(grid.text(row, machine)))
    return false;
  bool has_word = false;
  for (int column = 0; column < grid.width(row); ++column) {
    const std::string_view text = grid.text(row, column);
    if (text.empty() || is_duration(text)) continue;
    if (has_digit(text) || !names_a_total(text)) return false;
    has_word = true;
  }
  // Below the last row, a lone number is a sum.
  return has_word ? grid.text(row, machine).empty() || row + 1 == grid.rows() ||
                        names_a_total(grid.text(row, machine))
                  : row + 1 == grid.rows() && grid.filled(row) == 1 && grid.text(row, 0).empty();
}

/// A comment, or a line of prose. One word could be a job that has lost its other cells.
bool is_remark(const Grid& grid, int row, int columns) {
  const std::string_view text = first_text(grid, row);
  if (text.starts_with("# ") && !is_number(trim(text.substr(1)))) return true;
  // A row that was typed with spaces in place of the delimiter.
  const std::vector<std::string_view> words = list_items(text);
  if (std::ssize(words) == columns && is_number(words.back()) && !text.starts_with('#')) return false;
  const bool is_prose =
      std::ranges::count(text, ' ') > 1 || text.starts_with('#') || (!has_digit(text) && text.size() > 3);
  return grid.filled(row) == 1 && is_prose && text.find_first_of(",;\t") == text.find(", ") &&
         !is_route(text);
}

/// Sorting a whole sheet moves its headings down among the rows, and those above would pass for a title.
void refuse_rows_above_headings(const Grid& grid, const Columns& columns, const std::vector<int>& rows) {
  const std::vector<int> machines = columns.best(Role::machine);
  const std::vector<int> durations = columns.best(Role::duration);
  const int route = route_column(grid, rows[0], -1);
  std::vector<std::string> skipped;
  for (int above = 0; above < columns.heading_row(); ++above) {
    const bool has_step = !machines.empty() && !durations.empty() && !grid.text(above, machines[0]).empty() &&
                          is_duration(grid.text(above, durations[0]));
    const auto shares_machine = [&](int row) {
      return grid.text(row, machines[0]) == grid.text(above, machines[0]);
    };
    const bool has_route = durations.empty() && grid.filled(above) > 1 && is_route(grid.text(above, route));
    if (has_route || (has_step && std::ranges::any_of(rows, shares_machine)))
      grid.source().fail(grid.line(above),
                         "this row holds data, but is above the headings in {} {}; move them to the top",
                         grid.source().is_sheet() ? "row" : "line", grid.line(columns.heading_row()));
    if (has_step) skipped.push_back(fmt::format("{} ({})", grid.line(above), quote(first_text(grid, above))));
  }
  grid.source().ignored("title row", skipped);
}

std::vector<int> data_rows(const Grid& grid, const Columns& columns) {
  const std::vector<int> machines = columns.best(Role::machine);
  const int headings = columns.heading_row();
  const bool is_typed_by_hand = grid.delimiter != 0 || grid.source().is_sheet();
  std::vector<int> rows;
  std::vector<std::string> skipped;
  for (int row = headings + 1; row < grid.rows(); ++row) {
    if (is_typed_by_hand &&
        (repeats_row(grid, row, headings) || (row == headings + 1 && is_row_of_units(grid, row))))
      continue;
    if (is_typed_by_hand && (is_remark(grid, row, columns.count()) ||
                             is_row_of_totals(grid, row, machines.empty() ? -1 : machines[0])))
      skipped.push_back(fmt::format("{} ({})", grid.line(row), quote(first_text(grid, row))));
    else
      rows.push_back(row);
  }
  grid.source().ignored(grid.source().is_sheet() ? "row" : "line", skipped);
  return rows;
}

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
  if (rows.empty())
    grid.source().fail(grid.rows() == 0 ? 0 : grid.line(grid.rows() - 1), "the table has no rows of data");
  refuse_rows_above_headings(grid, columns, rows);
  ShopBuilder shop(grid.source());
  const char* layout = read_rows(grid, columns, rows, shop);
  return {shop.finish(name, grid.delimiter == ';'), layout};
}

}  // namespace blockshop::io

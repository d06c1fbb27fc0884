#include "io/shops/tabular/table.hpp"

#include <algorithm>
#include <unordered_set>

#include "io/tables/time_units.hpp"
#include "io/text/limits.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

std::vector<int> distinct_rows_below(const Grid& grid, int heading_row) {
  const auto hash = [&](int row) {
    std::size_t sum = 0;
    for (int column = 0; column < grid.width(row); ++column)
      sum = sum * 31 + std::hash<std::string_view>{}(grid.text(row, column));
    return sum;
  };
  const auto are_equal = [&](int row, int other) { return grid.are_equal(row, other); };
  std::unordered_set<int, decltype(hash), decltype(are_equal)> seen(0, hash, are_equal);
  const int headings = heading_row < 0 ? 0 : grid.filled(heading_row);
  std::vector<int> rows;
  std::vector<int> repeats;
  std::vector<std::string> skipped;
  for (int row = heading_row + 1; row < grid.rows(); ++row) {
    if (heading_row >= 0 &&
        (grid.are_equal(row, heading_row) ||
         (row == heading_row + 1 && is_blank(grid.text(row, 0)) && is_row_of_time_units(grid, row))))
      continue;
    const std::string_view first = grid.text(row, 0);
    const bool is_prose = headings > 1 && grid.filled(row) == 1 && std::ranges::count(first, ' ') > 2;
    if (first.starts_with("# ") || is_prose || (!has_digit(first) && names_a_total(first))) {
      skipped.push_back(fmt::format("{} ({})", grid.line(row), quote(first)));
      continue;
    }
    if (grid.delimiter != 0 && heading_row >= 0 && grid.width(row) > grid.width(heading_row))
      grid.source().fail(grid.line(row),
                         "this row has {} cells, but there are {} headings; put quotes around a value that "
                         "holds the separator",
                         grid.width(row), grid.width(heading_row));
    (seen.insert(row).second ? rows : repeats).push_back(row);
  }
  grid.source().ignored(grid.source().is_sheet() ? "row" : "line", skipped);
  if (!repeats.empty()) note_equal_rows(grid, repeats[0], repeats.size());
  return rows;
}

}  // namespace

void note_equal_rows(const Grid& grid, int row, std::size_t count) {
  grid.source().note(grid.line(row), "this row equals an earlier one in every cell, and counts once{}",
                     count > 1 ? fmt::format("; so do {} more", count - 1) : "");
}

Table::Table(const Grid& grid, int heading_row, std::vector<int> rows)
    : grid_(&grid), heading_row_(heading_row), rows_(std::move(rows)) {
  int width = heading_row < 0 ? 0 : grid.width(heading_row);
  for (const int row : rows_) width = std::max(width, grid.width(row));
  source().limit(line(), width, kMaxColumns, "columns");
  uses_.resize(width);
  is_filled_.resize(width);
  for (int row = heading_row + 1; row < grid.rows() && !rows_.empty(); ++row)
    for (int column = 0; column < std::min(width, grid.width(row)); ++column)
      if (!is_filled_[column] && !is_blank(grid.text(row, column))) is_filled_[column] = true;
}

Table::Table(const Grid& grid, int heading_row)
    : Table(grid, heading_row, distinct_rows_below(grid, heading_row)) {}

std::string_view Table::heading(int column) const {
  return heading_row_ < 0 ? "" : grid_->text(heading_row_, column);
}

std::string Table::name(int column) const {
  return heading(column).empty() ? fmt::format("column {}", column + 1) : quote(heading(column));
}

std::vector<int> Table::all(Role role, Fits fits) const {
  std::vector<int> found;
  int best_rank = 0;
  for (int column = 0; column < width(); ++column) {
    const int rank = is_taken(column) || !is_filled_[column] ? 0 : rank_as(heading(column), role);
    if (rank == 0 || (!found.empty() && rank > best_rank) || (fits != nullptr && !mostly(column, fits)))
      continue;
    if (rank < best_rank) found.clear();
    found.push_back(column);
    best_rank = rank;
  }
  return found;
}

int Table::find(Role role) const {
  const std::vector<int> found = all(role);
  return found.empty() ? -1 : found[0];
}

int Table::take(Role role, std::string_view use, Fits fits) {
  const std::vector<int> found = all(role, fits);
  if (found.empty()) return -1;
  // A column of codes and a column of names may say the same, and then either will do.
  if (found.size() > 1 && role != Role::machine && role != Role::job && role != Role::product)
    source().fail(line(), "both {} and {} could be the {}; rename one", name(found[0]), name(found[1]), use);
  take(found[0], use);
  return found[0];
}

void Table::take(int column, std::string_view use) {
  if (column >= 0 && column < width()) uses_[column] = use;
}

bool Table::mostly(int column, Fits fits) const {
  int values = 0;
  int fitting = 0;
  for (int row = heading_row_ + 1; row < grid_->rows() && values < kMaxTitleRows; ++row) {
    const std::string_view text = grid_->text(row, column);
    if (is_blank(text) || text == heading(column) ||
        (row == heading_row_ + 1 && !has_digit(text) && !time_unit_in(text).empty() && rows_[0] != row))
      continue;
    ++values;
    fitting += fits(text);
  }
  return fitting > 0 && 2 * fitting >= values;
}

std::string Table::uses() const {
  std::vector<std::pair<std::string_view, std::vector<std::string>>> columns_by_use;
  for (int column = 0; column < width(); ++column) {
    if (!is_taken(column) || uses_[column] == kLeftOut) continue;
    auto entry =
        std::ranges::find_if(columns_by_use, [&](const auto& use) { return use.first == uses_[column]; });
    if (entry == columns_by_use.end()) entry = columns_by_use.insert(entry, {uses_[column], {}});
    entry->second.push_back(name(column));
  }
  std::string text;
  for (const auto& [use, names] : columns_by_use)
    text += fmt::format("{}{} = {}", text.empty() ? "" : "; ", use, list_of(names, 6));
  return text;
}

void Table::note_ignored_columns() const {
  std::vector<std::string> others;
  for (int column = 0; column < width() && !rows_.empty(); ++column)
    if (!is_taken(column) && (is_filled_[column] || !heading(column).empty())) others.push_back(name(column));
  source().ignored("column", others);
}

}  // namespace blockshop::io

#include <algorithm>
#include <array>

#include "io/tables/columns.hpp"
#include "io/tables/delimited.hpp"
#include "io/tables/durations.hpp"
#include "io/tables/route_text.hpp"
#include "io/text/limits.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

/// A row of units, or a damaged row, may come between the headings and the first good row.
constexpr int kRowsToConfirm = 3;
constexpr int kMostHeadingsRated = 200;

HeadingRow rate_row(const Grid& grid, int row) {
  const ReadOptions& options = grid.source().options();
  const std::array<const std::string*, 5> flags{nullptr, &options.job_column, &options.step_column,
                                                &options.machine_column, &options.duration_column};
  std::array<int, 5> column_of{-1, -1, -1, -1, -1};
  std::array<int, 5> rank_of{};
  for (int column = 0; column < std::min(grid.width(row), kMostHeadingsRated); ++column) {
    const std::string_view heading = grid.text(row, column);
    if (heading.empty() || is_number(heading)) continue;
    Meaning meaning = meaning_of(heading);
    for (int role = 1; role < 5; ++role)
      if (!flags[role]->empty() && label_key(*flags[role]) == label_key(heading))
        meaning = {static_cast<Role>(role), 0};
    const auto role = static_cast<int>(meaning.role);
    if (column_of[role] >= 0 && rank_of[role] <= meaning.rank) continue;
    column_of[role] = column;
    rank_of[role] = meaning.rank;
  }
  const auto [other, job, step, machine, duration] = column_of;
  HeadingRow rated{row, (job >= 0) + (step >= 0) + (machine >= 0) + (duration >= 0)};
  const bool by_spaces = grid.delimiter == ' ' || grid.delimiter == kAligned;
  for (int below = row + 1; below < std::min(grid.rows(), row + 1 + kRowsToConfirm); ++below) {
    if (by_spaces && grid.width(below) != grid.width(row)) continue;
    const bool has_steps =
        machine >= 0 && duration >= 0 && grid.width(below) > 2 && has_digit(grid.text(below, duration));
    rated.complete |= has_steps || (job >= 0 && grid.width(row) > 1 && route_column(grid, below, job) >= 0);
  }
  // A row of data, such as "Job 1, Machine 2, 5", has the words of a heading too.
  for (int column = 0; column < std::min(grid.width(row), kMostHeadingsRated); ++column)
    if (duration < 0 && (is_number(grid.text(row, column)) || is_route(grid.text(row, column)))) return {};
  return rated;
}

}  // namespace

bool names_any_column(const ReadOptions& options) {
  return !(options.job_column + options.step_column + options.machine_column + options.duration_column)
              .empty();
}

HeadingRow find_headings(const Grid& grid) {
  HeadingRow best;
  for (int row = 0; row < std::min(grid.rows(), kMaxTitleRows); ++row) {
    // Further down, a good row is a second table, and taking it would lose the first.
    if (best.complete && row > best.row + 1) break;
    if (const HeadingRow rated = rate_row(grid, row); rated.score() > best.score()) best = rated;
  }
  if (best.score() >= 2) return best;

  // Words that are not known: the headings are the last row above the first one that holds a value.
  const auto holds_value = [&](int row) {
    for (int column = 0; column < grid.width(row); ++column)
      if (is_duration(grid.text(row, column)) || is_route(grid.text(row, column))) return true;
    return false;
  };
  int widest = 0;
  for (int row = 0; row < std::min(grid.rows(), kMaxTitleRows); ++row)
    widest = std::max(widest, grid.filled(row));
  for (int row = 0; row < std::min(grid.rows(), kMaxTitleRows); ++row)
    if (grid.filled(row) >= std::min(widest, 3) && holds_value(row))
      return {row > 0 && grid.filled(row - 1) > 1 ? row - 1 : -1, 0};
  return {grid.rows() > 0 ? std::max(best.row, 0) : -1, 0};
}

}  // namespace blockshop::io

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

/// A row of units of time, or a damaged row, may come between the headings and the first good row.
constexpr int kRowsToConfirm = 3;
constexpr int kMostHeadingsRated = 200;

/// Whether the row looks like the next one or the one before. In "P01, M01, 29" the words of headings are
/// then only labels.
bool is_like_its_neighbours(const Grid& grid, int row) {
  bool has_number = false;
  bool are_alike = true;
  for (int column = 0; column < std::min(grid.width(row), kMostHeadingsRated); ++column) {
    const std::string_view text = grid.text(row, column);
    has_number |= is_duration(text);
    if (is_duration(text) || column_meaning(text).role == Role::none) continue;
    if (!has_digit(text)) return false;
    const auto is_alike = [&](int other) {
      return other >= 0 && other < grid.rows() && skeleton(grid.text(other, column)) == skeleton(text);
    };
    are_alike &= is_alike(row + 1) || is_alike(row - 1);
  }
  return has_number || are_alike;
}

/// Whether the row is "Job, 1, 2, 3", above a column for each machine.
bool numbers_the_machines(const Grid& grid, int row) {
  const std::string_view corner = grid.text(row, 0);
  const Time first = parse_whole(grid.text(row, 1)).value_or(-1);
  if (grid.width(row) < 3 || first < 0 || first > 1 || has_digit(corner) ||
      meaning_of(corner).role != Role::job)
    return false;
  for (int column = 1; column < grid.width(row); ++column)
    if (parse_whole(grid.text(row, column)) != first + column - 1) return false;
  return true;
}

HeadingRow rate_row(const Grid& grid, int row) {
  const ReadOptions& options = grid.source().options();
  const std::array<const std::string*, 5> flags{nullptr, &options.job_column, &options.step_column,
                                                &options.machine_column, &options.duration_column};
  std::array<int, 5> column_of{-1, -1, -1, -1, -1};
  std::array<int, 5> rank_of{};
  for (int column = 0; column < std::min(grid.width(row), kMostHeadingsRated); ++column) {
    const std::string_view heading = grid.text(row, column);
    if (heading.empty() || is_number(heading)) continue;
    Meaning meaning = column_meaning(heading);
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
  if (rated.roles == 0 || (!names_any_column(options) && is_like_its_neighbours(grid, row))) return {};
  const bool is_guessed =
      rank_of[3] == kRankOfGuess || rank_of[4] == kRankOfGuess || rank_of[4] == kRankOfTotal;
  const bool by_spaces = grid.delimiter == ' ' || grid.delimiter == kAligned;
  for (int below = row + 1; below < std::min(grid.rows(), row + 1 + kRowsToConfirm); ++below) {
    if (by_spaces && grid.width(below) != grid.width(row)) continue;
    const bool has_steps = machine >= 0 && duration >= 0 && (job >= 0 || !is_guessed) &&
                           grid.width(below) > 2 && has_digit(grid.text(below, duration));
    rated.complete |= has_steps || (job >= 0 && grid.width(row) > 1 && route_column(grid, below, job) >= 0);
  }
  // A row of data, such as "Job 1, Machine 2, 5", has the words of a heading too.
  for (int column = 0; column < std::min(grid.width(row), kMostHeadingsRated); ++column)
    if ((duration < 0 || rank_of[4] >= kRankOfGuess) &&
        (is_number(grid.text(row, column)) || is_route(grid.text(row, column))))
      return {};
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

  // If no word is known, the headings are the last row above the first one that holds a value.
  const auto holds_value = [&](int row) {
    for (int column = 0; column < grid.width(row); ++column)
      if (is_duration(grid.text(row, column)) || is_route(grid.text(row, column))) return true;
    return false;
  };
  const auto heading_above = [&](int row) {
    if (row > 1 && is_row_of_time_units(grid, row - 1) && grid.filled(row - 2) >= grid.filled(row - 1)) --row;
    return row > 0 && grid.filled(row - 1) > 1 ? row - 1 : -1;
  };
  int widest = 0;
  for (int row = 0; row < std::min(grid.rows(), kMaxTitleRows); ++row)
    widest = std::max(widest, grid.filled(row));
  for (int row = 0; row < std::min(grid.rows(), kMaxTitleRows); ++row)
    if (grid.filled(row) >= std::min(widest, 3) && holds_value(row))
      return {numbers_the_machines(grid, row) ? row : heading_above(row), 0};
  return {grid.rows() > 0 ? std::max(best.row, 0) : -1, 0};
}

}  // namespace blockshop::io

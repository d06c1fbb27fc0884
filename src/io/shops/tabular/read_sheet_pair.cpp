// Two sheets with a row per job and a column per step. Headings and job labels are optional.
#include <algorithm>
#include <unordered_map>

#include "io/shops/tabular/table_layouts.hpp"
#include "io/tables/headings.hpp"
#include "io/text/limits.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

/// A key that is equal for headings such as "Op1" and "Op2 (min)".
std::string shape_of(std::string_view heading) {
  return skeleton(heading.substr(0, heading.find_first_of("([", 1)));
}

struct SheetMatrix {
  const Grid& grid;
  int top = 0;           ///< The first row below any title.
  int left = 0;          ///< The first column in use.
  int label_column = 0;  ///< Where the jobs' labels are, if it has any.
  int heading_row = -1;
  std::vector<int> rows;
  std::vector<int> columns;  ///< The column of each step.

  explicit SheetMatrix(const Grid& sheet) : grid(sheet) {
    // A title is narrower than the rows below it, and is not a number. Headings may lack just their corner.
    int fullest = 0;
    for (int row = 0; row < grid.rows(); ++row) fullest = std::max(fullest, grid.filled(row));
    const auto is_title = [&](int row) {
      const int last = grid.width(row) - 1;
      const bool has_like_cells = shape_of(grid.text(row, last)) == shape_of(grid.text(row, last - 1));
      return grid.filled(row) <= 2 && grid.filled(row) < fullest && !has_like_cells &&
             !is_duration(grid.text(row, last));
    };
    while (top + 1 < grid.rows() && is_title(top)) ++top;
    left = grid.width(top);
    for (int row = top; row < grid.rows(); ++row)
      for (int column = 0; column < std::min(left, grid.width(row)); ++column)
        if (!grid.text(row, column).empty()) left = column;
    label_column = find_label_column();
  }

  /// The column of job labels. It is the first, unless that is headed like "O1" and a later one, with no
  /// number in its heading, holds words.
  int find_label_column() const {
    if (!has_digit(at(0, 0)) || is_duration(at(0, 0))) return left;
    for (int column = left + 1; column < grid.width(top) && height() > 1; ++column) {
      const std::string_view name = grid.text(top, column);
      const std::string_view label = grid.text(top + 1, column);
      if (!has_digit(name) && (meaning_of(name).role == Role::job || (!label.empty() && !is_duration(label))))
        return column;
    }
    return left;
  }

  std::string_view at(int row, int column) const { return grid.text(top + row, left + column); }
  int height() const { return grid.rows() - top; }
  std::string_view heading(int column) const { return heading_row < 0 ? "" : grid.text(heading_row, column); }

  void lay_out(bool has_headings, bool has_labels) {
    if (has_headings) heading_row = top;
    std::vector<std::string> skipped;
    int width = 0;
    for (int row = top + has_headings; row < grid.rows(); ++row) {
      const std::string_view first = grid.text(row, has_labels ? label_column : left);
      if (names_a_total(first) || (grid.filled(row) == 1 && std::ranges::count(first, ' ') > 1)) {
        skipped.push_back(fmt::format("{} ({})", grid.line(row), quote(first)));
        continue;
      }
      rows.push_back(row);
      width = std::max(width, grid.width(row));
    }
    grid.source().ignored("row", skipped);
    skipped.clear();
    int numbered = 0;
    for (int column = left; column < width; ++column) numbered += has_digit(heading(column));
    for (int column = left; column < width; ++column) {
      if (has_labels && column == label_column) continue;
      const std::string_view name = heading(column);
      if (names_hard_dates(name)) grid.source().refuse_dates(grid.line(heading_row), name);
      if (names_a_total(name) || (numbered > 1 && !name.empty() && !has_digit(name)))
        skipped.push_back(quote(name));
      else
        columns.push_back(column);
    }
    grid.source().ignored("column", skipped);
    const auto is_like_first = [&](int column) {
      return shape_of(heading(column)) == shape_of(heading(columns[0]));
    };
    if (std::ranges::all_of(columns, is_like_first))
      std::stable_sort(columns.begin(), columns.end(), [&](int a, int b) {
        return natural_less(label_key(heading(a)), label_key(heading(b)));
      });
  }

  std::string_view text(int row, std::size_t step) const {
    return step < columns.size() ? grid.merged_text(row, columns[step]) : "";
  }
};

bool has_heading_row(const SheetMatrix& machines, const SheetMatrix& times) {
  const int width = times.grid.width(times.top) - times.left;
  int words = 0;
  bool counts_up = width > 1;
  for (int column = 1; column < width; ++column) {
    words += !is_duration(times.at(0, column));
    const std::optional<Time> number = parse_whole(times.at(0, column));
    counts_up &= number && times.at(0, column) == machines.at(0, column) &&
                 (column == 1 || parse_whole(times.at(0, column - 1)) == *number - 1);
  }
  if (2 * words >= width && words > 0) return true;
  // Headings that are only numbers look like a job's row. The corner cell tells them apart, or a first step
  // 0.
  const std::string_view corner = times.at(0, 0);
  return counts_up &&
         (corner.empty() || (!has_digit(corner) && meaning_of(corner).role != Role::none) || corner == "0");
}

bool has_label_column(const SheetMatrix& machines, const SheetMatrix& times, bool has_headings) {
  if (has_headings && times.label_column != times.left && machines.label_column != machines.left) return true;
  if (has_headings && times.height() > 1 &&
      (times.at(0, 0).empty() || shape_of(times.at(0, 0)) != shape_of(times.at(0, 1))))
    return true;
  int words = 0;
  bool counts_up = times.height() > 2 && times.height() == machines.height();
  for (int row = has_headings; row < times.height(); ++row) {
    words += !is_duration(times.at(row, 0));
    counts_up = counts_up && times.at(row, 0) == machines.at(row, 0) &&
                (row == has_headings || natural_less(times.at(row - 1, 0), times.at(row, 0)));
  }
  if (2 * words > times.height() - has_headings) return true;
  if (counts_up && !has_headings)
    times.grid.source().note(
        0, "the first column is taken for the jobs' numbers; a row of headings would settle it");
  return counts_up && !has_headings;
}

/// If machines head the times, as "M1" or "Machine 1" do: their columns, by name and by number.
std::unordered_map<std::string, int> columns_by_machine(const SheetMatrix& machines,
                                                        const SheetMatrix& times) {
  std::unordered_map<std::string, int> columns;
  if (times.heading_row < 0 || times.columns.empty() || machines.columns.empty()) return columns;
  const std::string_view first = times.heading(times.columns[0]);
  if (shape_of(first) == shape_of(machines.heading(machines.columns[0]))) return columns;
  bool names_machines = meaning_of(first).role == Role::machine;
  for (const int row : machines.rows)
    for (int column = machines.columns[0]; column < machines.grid.width(row); ++column)
      names_machines |= !is_number(first) && machines.grid.text(row, column) == first;
  if (!names_machines) return columns;
  for (const int column : times.columns) {
    const std::string key = label_key(times.heading(column));
    columns.emplace(key, column);
    columns.emplace(key.substr(key.find_last_not_of("0123456789") + 1), column);
  }
  times.grid.source().note(0, "machines head the columns, so times are taken by machine, not by step");
  return columns;
}

/// The row of times for each row of machines.
std::vector<int> match_rows(const SheetMatrix& machines, const SheetMatrix& times, bool has_labels) {
  if (machines.rows.size() != times.rows.size())
    times.grid.source().fail(0, "it has {} jobs, but the sheet of machines has {}", times.rows.size(),
                             machines.rows.size());
  if (!has_labels) return times.rows;
  std::unordered_map<std::string, int> by_label;
  for (const int row : times.rows) {
    const std::string_view label = times.grid.text(row, times.label_column);
    if (label.empty()) times.grid.source().fail(times.grid.line(row), "the job is missing");
    if (!by_label.emplace(label_key(label), row).second)
      times.grid.source().fail(times.grid.line(row), "job {} has two rows", quote(label));
  }
  std::vector<int> matches;
  for (const int row : machines.rows) {
    const std::string_view label = machines.grid.text(row, machines.label_column);
    const auto found = by_label.extract(label_key(label));
    if (!found)
      machines.grid.source().fail(machines.grid.line(row),
                                  "job {} has no row of its own in the sheet of times", quote(label));
    matches.push_back(found.mapped());
  }
  return matches;
}

}  // namespace

Routes read_sheet_pair(const Grid& machine_sheet, const Grid& time_sheet) {
  SheetMatrix machines(machine_sheet);
  SheetMatrix times(time_sheet);
  const bool has_headings = has_heading_row(machines, times);
  const bool has_labels = has_label_column(machines, times, has_headings);
  machines.lay_out(has_headings, has_labels);
  times.lay_out(has_headings, has_labels);
  const std::vector<int> matches = match_rows(machines, times, has_labels);
  const std::unordered_map<std::string, int> by_machine = columns_by_machine(machines, times);
  const std::size_t steps = std::max(machines.columns.size(), by_machine.empty() ? times.columns.size() : 0);
  machine_sheet.source().limit(0, steps * matches.size(), kMaxValues, "cells");

  ShopBuilder shop(machine_sheet.source(), time_sheet.source());
  std::unordered_map<int, DurationColumn> durations;
  for (const int column : times.columns) durations.try_emplace(column, time_sheet, times.heading_row, column);
  for (std::size_t job = 0; job < matches.size(); ++job) {
    const int row = machines.rows[job];
    const int line = machine_sheet.line(row);
    shop.start_job(line, has_labels ? machine_sheet.text(row, machines.label_column) : "");
    for (std::size_t step = 0; step < steps; ++step) {
      const std::string_view machine = machines.text(row, step);
      Cell duration = by_machine.empty() && step < times.columns.size()
                          ? durations.at(times.columns[step]).cell(matches[job])
                          : Cell{};
      if (is_padding(machine, duration.text)) continue;
      if (!by_machine.empty()) {
        const auto column = by_machine.find(label_key(machine));
        if (column == by_machine.end())
          shop.fail_step(line, fmt::format("machine {} has no column of times", quote(machine)));
        duration = durations.at(column->second).cell(matches[job]);
      }
      // A number among numbered machines that has turned into a word is a slip, not a new machine.
      if (!is_blank(machine) && !is_number(machine) && cell_error(machine).empty() &&
          is_number(machines.text(machines.rows.back(), 0)) &&
          is_number(machines.text(machines.rows[matches.size() / 2], 0)))
        shop.fail_step(line,
                       fmt::format("the machine {} is not a number, as the others are", quote(machine)));
      shop.add_step(line, machine, time_sheet.line(matches[job]), duration);
    }
  }
  return {shop.finish_shop(), "two sheets", shop.time_unit(), shop.decimal_mark()};
}

}  // namespace blockshop::io

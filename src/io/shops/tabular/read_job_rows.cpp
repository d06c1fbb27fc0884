// Tables with a row per job.
#include <algorithm>
#include <unordered_map>

#include "io/shops/tabular/table_layouts.hpp"
#include "io/tables/route_text.hpp"
#include "io/text/limits.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

/// Starts a job for each row, and lets `read_steps` fill it.
template <typename Read>
void for_each_job(const Grid& grid, const std::vector<int>& rows, int column, ShopBuilder& shop,
                  Read read_steps) {
  std::unordered_map<std::string_view, int> lines;
  for (const int row : rows) {
    const int line = grid.line(row);
    const std::string_view label = grid.text(row, column);
    if (column >= 0 && label.empty()) grid.source().fail(line, "the job is missing");
    if (column >= 0 && !lines.emplace(label, line).second)
      grid.source().fail(line, "job {} is also in row {}, but this table has a row per job", quote(label),
                         lines[label]);
    shop.start_job(line, label);
    read_steps(row, line);
  }
}

/// Puts columns such as "Machine 2" and "Machine 1" in the order of their numbers.
std::vector<int> in_step_order(const Grid& grid, int heading_row, std::vector<int> columns) {
  const auto heading = [&](int column) {
    const std::string_view text = grid.text(heading_row, column);
    return label_key(trim(text.substr(0, text.find_first_of("([", 1))));
  };
  const auto is_like_first = [&](int column) {
    return skeleton(heading(column)) == skeleton(heading(columns[0]));
  };
  if (std::ranges::all_of(columns, is_like_first))
    std::stable_sort(columns.begin(), columns.end(),
                     [&](int a, int b) { return natural_less(heading(a), heading(b)); });
  return columns;
}

}  // namespace

void read_route_rows(const Grid& grid, const Columns& columns, const std::vector<int>& rows, int first_column,
                     ShopBuilder& shop) {
  const int job = columns.find(Role::job);
  const auto heading = [&](int column) { return grid.text(columns.heading_row(), column); };
  // A route goes on under like headings, and under none: there the delimiter has cut it up.
  std::vector<int> used;
  for (int column = 0; column < columns.count(); ++column) {
    const bool runs_on = column > first_column && used.back() == column - 1 && heading(column).empty();
    if (column == first_column ||
        (column != job && (runs_on || (has_digit(heading(column)) && has_digit(heading(first_column)) &&
                                       heading_key(heading(column)) == heading_key(heading(first_column))))))
      used.push_back(column);
  }
  for (const int row : rows)
    if (grid.delimiter != 0 && used.back() + 1 < columns.count() &&
        grid.width(row) > grid.width(columns.heading_row()))
      grid.source().fail(grid.line(row),
                         "this row has more cells than there are headings; put quotes around its route");
  std::string_view unit;
  for (const int column : used) {
    const std::string_view own = unit_in(heading(column));
    if (unit.empty()) unit = own;
    if (!own.empty() && own != unit)
      grid.source().fail(grid.line(columns.heading_row()),
                         "{} is not in {}, as earlier steps are; write all durations in one unit",
                         columns.name(column), unit);
  }
  grid.source().limit(0, used.size() * rows.size(), kMaxValues, "cells");
  used = in_step_order(grid, columns.heading_row(), used);
  for_each_job(grid, rows, job, shop, [&](int row, int line) {
    std::string text;
    for (const int column : used)
      if (column < grid.width(row)) (text += grid.text(row, column)) += ", ";
    std::string_view route = text;
    for (RouteStep step; take_route_step(route, step);) shop.add_step(line, step.machine, {step.duration});
    if (!route.empty())
      shop.fail_step(line, fmt::format("{} is not a machine with its duration, such as M1[5]",
                                       quote(route.substr(0, route.size() - 2))));
  });
  used.push_back(job);
  columns.ignore_all_but(used);
}

void read_list_rows(const Grid& grid, const Columns& columns, const std::vector<int>& rows,
                    ShopBuilder& shop) {
  const int job = columns.find(Role::job);
  const int machine = columns.require(Role::machine);
  const int duration = columns.require(Role::duration);
  columns.ignore_all_but({job, machine, duration});
  for_each_job(grid, rows, job, shop, [&](int row, int line) {
    const std::vector<std::string_view> machines = list_items(grid.text(row, machine));
    const std::vector<std::string_view> durations = list_items(grid.text(row, duration));
    if (machines.size() != durations.size())
      grid.source().fail(line, "this job lists {} machines but {} durations", machines.size(),
                         durations.size());
    for (std::size_t step = 0; step < machines.size(); ++step)
      shop.add_step(line, machines[step], {durations[step]});
  });
}

void read_wide_rows(const Grid& grid, const Columns& columns, const std::vector<int>& rows,
                    ShopBuilder& shop) {
  const int job = columns.find(Role::job);
  const std::vector<int> machines = in_step_order(grid, columns.heading_row(), columns.best(Role::machine));
  const std::vector<int> durations = in_step_order(grid, columns.heading_row(), columns.best(Role::duration));
  std::vector<int> used = machines;
  used.insert(used.end(), durations.begin(), durations.end());
  grid.source().limit(0, used.size() * rows.size(), kMaxValues, "cells");
  used.push_back(job);
  columns.ignore_all_but(used);
  std::vector<DurationColumn> times;
  times.reserve(durations.size());
  for (const int column : durations) times.emplace_back(grid, columns.heading_row(), column);
  for_each_job(grid, rows, job, shop, [&](int row, int line) {
    for (std::size_t step = 0; step < machines.size(); ++step) {
      const std::string_view machine = grid.merged_text(row, machines[step]);
      const Cell duration = times[step].cell(row);
      if (is_padding(machine, duration.text)) continue;
      if (const std::string_view heading = grid.text(columns.heading_row(), machines[step]);
          has_digit(heading))
        shop.name_step(heading);
      shop.add_step(line, machine, duration);
    }
  });
}

}  // namespace blockshop::io

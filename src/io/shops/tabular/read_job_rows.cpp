// Tables with a row per job.
#include <algorithm>
#include <unordered_map>

#include "io/shops/tabular/table_layouts.hpp"
#include "io/tables/route_text.hpp"
#include "io/text/limits.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {

void for_each_job(int job_column, RouteBuilder& routes, const std::function<void(int row)>& read_steps) {
  const Grid& grid = routes.table().grid();
  routes.table().take(routes.routes().job_column = job_column, "job");
  std::unordered_map<std::string_view, int> lines;
  for (const int row : routes.table().rows()) {
    const int line = grid.line(row);
    const std::string_view label = grid.text(row, job_column);
    if (job_column >= 0 && label.empty()) grid.source().fail(line, "the job is missing");
    if (job_column >= 0 && !lines.emplace(label, line).second)
      grid.source().fail(line, "job {} is also in row {}, but this table has a row per job", quote(label),
                         lines[label]);
    routes.start_job(row, label);
    read_steps(row);
  }
}

std::vector<int> in_step_order(const Table& table, std::vector<int> columns) {
  const auto heading = [&](int column) {
    const std::string_view text = table.heading(column);
    return label_key(trim(text.substr(0, text.find_first_of("([", 1))));
  };
  const auto is_like_first = [&](int column) {
    return skeleton(heading(column)) == skeleton(heading(columns[0]));
  };
  if (!columns.empty() && std::ranges::all_of(columns, is_like_first))
    std::stable_sort(columns.begin(), columns.end(),
                     [&](int a, int b) { return natural_less(heading(a), heading(b)); });
  return columns;
}

void read_route_rows(const Columns& columns, int first_column, RouteBuilder& routes) {
  Table& table = routes.table();
  const Grid& grid = table.grid();
  const std::vector<int>& rows = table.rows();
  const int job = columns.find(Role::job);
  const auto heading = [&](int column) { return grid.text(columns.heading_row(), column); };
  // A route goes on in columns with like headings, and in those with none, where the delimiter has cut it up.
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
  std::string_view time_unit;
  for (const int column : used) {
    const std::string_view own = time_unit_in(heading(column));
    if (time_unit.empty()) time_unit = own;
    if (!own.empty() && own != time_unit)
      grid.source().fail(grid.line(columns.heading_row()),
                         "{} is not in {}, as earlier steps are; write all durations in one unit",
                         columns.name(column), time_unit);
  }
  grid.source().limit(0, used.size() * rows.size(), kMaxValues, "cells");
  used = in_step_order(table, used);
  for (const int column : used) table.take(column, "route");
  routes.routes().time_unit = time_unit;
  for_each_job(job, routes, [&](int row) {
    std::string text;
    for (const int column : used)
      if (column < grid.width(row)) (text += grid.text(row, column)) += ", ";
    std::string_view route = text;
    for (RouteStep step; take_route_step(route, step);) routes.add_step(row, step.machine, {step.duration});
    if (!route.empty())
      routes.shop().fail_step(grid.line(row),
                              fmt::format("{} is not a machine with its duration, such as M1[5]",
                                          quote(route.substr(0, route.size() - 2))));
  });
}

void read_list_rows(const Columns& columns, RouteBuilder& routes) {
  const Grid& grid = routes.table().grid();
  const int machine = columns.require(Role::machine);
  const DurationColumn times = take_durations(columns.require(Role::duration), "durations", routes);
  routes.table().take(machine, "machines");
  for_each_job(columns.find(Role::job), routes, [&](int row) {
    const Cell cell = times.cell(row);
    const std::vector<std::string_view> machines = list_items(grid.text(row, machine));
    const std::vector<std::string_view> durations = list_items(cell.text);
    if (machines.size() != durations.size())
      grid.source().fail(grid.line(row), "this job lists {} machines but {} durations", machines.size(),
                         durations.size());
    for (std::size_t step = 0; step < machines.size(); ++step)
      routes.add_step(row, machines[step], {durations[step], false, cell.time_unit});
  });
}

void read_wide_rows(const Columns& columns, RouteBuilder& routes) {
  Table& table = routes.table();
  const std::vector<int> machines = in_step_order(table, columns.best(Role::machine));
  table.source().limit(0, 2 * machines.size() * table.rows().size(), kMaxValues, "cells");
  for (const int column : machines) table.take(column, "machines");
  std::vector<DurationColumn> times;
  for (const int column : in_step_order(table, columns.best(Role::duration)))
    times.push_back(take_durations(column, "durations", routes));
  routes.routes().pairs = static_cast<int>(machines.size());
  for_each_job(columns.find(Role::job), routes, [&](int row) {
    for (int pair = 0; pair < std::ssize(machines); ++pair) {
      const std::string_view machine = table.grid().merged_text(row, machines[pair]);
      const Cell duration = times[pair].cell(row);
      if (is_padding(machine, duration.text)) continue;
      if (const std::string_view heading = table.heading(machines[pair]); has_digit(heading))
        routes.shop().name_step(heading);
      routes.add_step(row, machine, duration, pair);
    }
  });
}

}  // namespace blockshop::io

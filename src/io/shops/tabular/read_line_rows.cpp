// A table with a row per job and a column per machine.
#include <algorithm>
#include <map>

#include "io/shops/tabular/table_layouts.hpp"
#include "io/tables/heading_words.hpp"
#include "io/text/limits.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

/// The heading without a unit of time such as "(min)".
std::string_view machine_in_heading(std::string_view heading) {
  const std::size_t bracket = std::min(heading.find_first_of("([", 1), heading.find("（"));
  if (bracket == std::string_view::npos || time_unit_in(heading.substr(bracket)).empty()) return heading;
  return trim(heading.substr(0, bracket));
}

bool is_time_or_error(std::string_view text) { return is_duration(text) || !cell_error(text).empty(); }

/// Whether the columns are pairs whose second heading is not known, as in "Machine 1, Load 1, Machine 2, Load
/// 2".
bool come_in_pairs(const Grid& grid, int heading_row, const std::vector<int>& columns) {
  if (columns.size() < 4) return false;
  const auto shape = [&](std::size_t at) { return skeleton(grid.text(heading_row, columns[at])); };
  return contains(shape(0), "#") && shape(0) == shape(2) && shape(1) == shape(3) && shape(0) != shape(1) &&
         (meaning_of(shape(0)).role == Role::machine || meaning_of(shape(1)).role == Role::machine);
}

/// Whether each row holds the numbers of all machines once, as a matrix of routes does.
bool holds_routes(const ColumnSample& sample, const std::vector<int>& columns) {
  const std::size_t rows = sample.values(columns[0]).size();
  for (std::size_t row = 0; row < rows; ++row) {
    std::vector<Time> numbers;
    numbers.reserve(columns.size());
    for (const int column : columns) numbers.push_back(parse_whole(sample.values(column)[row]).value_or(-1));
    std::ranges::sort(numbers);
    for (std::size_t at = 0; at < numbers.size(); ++at)
      if (numbers[0] < 0 || numbers[0] > 1 || numbers[at] != numbers[0] + static_cast<Time>(at)) return false;
  }
  return rows > 2 && columns.size() > 2;
}

/// Whether headings such as "Prep" and "Finish" name machines. They do beside "Cook", but not beside "M1" or
/// "Start".
bool names_its_stations(const Grid& grid, int heading_row) {
  for (int column = 0; column < grid.width(heading_row); ++column)
    if (const std::string_view heading = grid.text(heading_row, column);
        has_digit(heading) || rank_as(heading, Role::start) > 0)
      return false;
  return true;
}

}  // namespace

std::optional<LineColumns> find_line(const Grid& grid, const Columns& columns, bool despite_doubt) {
  const ReadOptions& options = grid.source().options();
  const int headings = columns.heading_row();
  if (headings < 0 || !options.machine_column.empty() || !options.duration_column.empty())
    return std::nullopt;
  const ColumnSample& sample = columns.sample();
  const bool is_forced = despite_doubt || options.format == "flow-by-job";
  LineColumns line{columns.first(Role::job)};
  if (const std::string_view corner = grid.text(headings, 0);
      line.job < 0 && columns.meaning(0).role == Role::none &&
      (corner.empty() || rank_as(corner, Role::name) > 0 || !sample.mostly(0, is_duration)))
    line.job = 0;
  const bool is_numbered = line.job < 0 && has_digit(grid.text(headings, 0));
  if (line.job < 0 ? !is_numbered || columns.meaning(0).role != Role::machine : !sample.is_unique({line.job}))
    return std::nullopt;

  const bool has_named_stations = names_its_stations(grid, headings);
  std::map<Role, int> sure_roles;
  for (int column = 0; column < columns.count(); ++column) {
    const std::string_view heading = grid.text(headings, column);
    const auto [role, rank] = columns.meaning(column);
    if (column == line.job || heading.empty() || sample.is_empty(column)) continue;
    const bool holds_times = sample.mostly(column, is_time_or_error);
    // A plain "Machine", "Step" or "Time" heads a column of a table with a row per step.
    const bool is_plain = role > Role::job && rank < kRankOfLastWord && !has_digit(heading);
    if (!is_forced && (is_plain || (role == Role::machine && !holds_times))) return std::nullopt;
    const bool is_station =
        has_named_stations && !mentions(heading, Word::date) && rank_as(heading, Role::line_station) > 0;
    if (!holds_times || (role == Role::job && rank < kRankOfLastWord) ||
        (rank >= kRankOfTotal && !has_digit(heading)) || (names_another_field(heading) && !is_station) ||
        names_hard_dates(heading) || names_due_dates(heading) || mentions(heading, Word::total) ||
        names_a_total(heading) || (mentions(heading, Word::label) && !has_digit(heading)))
      continue;
    // Durations by operation belong to routes that are elsewhere.
    if (!is_forced && role == Role::step && rank_as(heading, Role::stage) != 1 && has_digit(heading))
      return std::nullopt;
    if (!is_forced && skeleton(heading) == "o#") return std::nullopt;
    if (rank != kRankOfGuess) ++sure_roles[role];
    line.machines.push_back(column);
  }
  if (line.machines.size() < 2) return std::nullopt;
  const bool is_doubtful = (sure_roles[Role::machine] > 0 && sure_roles[Role::duration] > 0) ||
                           come_in_pairs(grid, headings, line.machines) ||
                           (line.machines.size() < 100 && holds_routes(sample, line.machines));
  return is_doubtful && !is_forced ? std::nullopt : std::optional(line);
}

void read_line_rows(const LineColumns& line, RouteBuilder& routes) {
  Table& table = routes.table();
  table.source().limit(0, line.machines.size() * table.rows().size(), kMaxValues, "cells");
  table.take(routes.routes().job_column = line.job, "job");
  std::vector<DurationColumn> times;
  std::unordered_set<std::string> names;
  for (const int column : line.machines) {
    times.push_back(take_durations(column, "times on a line of machines", routes));
    if (!names.insert(label_key(machine_in_heading(table.heading(column)))).second)
      table.source().fail(table.line(), "two columns are headed {}", table.name(column));
  }
  for_each_job(line.job, routes, [&](int row) {
    for (std::size_t index = 0; index < times.size(); ++index) {
      const Cell duration = times[index].cell(row);
      if (!is_blank(duration.text))
        routes.add_named_step(row, machine_in_heading(table.heading(line.machines[index])), duration);
    }
  });
}

}  // namespace blockshop::io

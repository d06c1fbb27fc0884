#include "io/shops/tabular/table_kinds.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <unordered_set>

#include "io/tables/columns.hpp"
#include "io/tables/durations.hpp"
#include "io/tables/heading_words.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"
#include "io/text/typed_dates.hpp"

namespace blockshop::io {
namespace {

constexpr int kMostRowsTried = 20;
constexpr int kMostHeadingsTried = 200;

bool is_moment(std::string_view text) {
  return is_date(text) || (!is_number(text) && parse_typed_time(text).has_value());
}

bool are_weekdays(std::string_view text) {
  return !is_number(text) && parse_typed_weekdays(text).has_value();
}

/// A row that may hold the headings.
class KindFinder {
 public:
  KindFinder(const Sheet& sheet, int row) : name_(sheet.name), grid_(sheet.grid), row_(row) {}

  TableKind kind(bool has_steps) const {
    if (!has_steps && is_square()) return TableKind::changeover_square;
    const bool has_job = has(Role::job) && (has_steps || !mentions(name_, Word::down_time));
    if (has_job) return !has_steps && lists_orders() ? TableKind::orders : TableKind::unknown;
    if (from_ >= 0 && to_ >= 0 && !holds(find(Role::days), are_weekdays) && is_changeover())
      return TableKind::changeovers;
    if (machine_ >= 0) return kind_with_machine(has_steps);
    if (has_steps) return TableKind::unknown;
    if (lists_shifts()) return TableKind::shifts;
    if (has(Role::holiday) && has(Role::start) && has(Role::time_unit)) return TableKind::calendar;
    if (has(Role::holiday) || (rank_as(name_, Role::holiday) > 0 && (has(Role::date) || from_ >= 0)))
      return TableKind::holidays;
    if (from_ >= 0 && to_ >= 0 && mentions(name_, Word::down_time)) return TableKind::down_times;
    if (has(Role::places) &&
        (has(Role::store) || has(Role::buffer) || (has(Role::name) && is_called(Role::store))))
      return TableKind::stores;
    if (has(Role::name) &&
        (has(Role::buffer) || has(Role::clearance) || (is_called(Role::machine) && has(Role::count))))
      return TableKind::machines;
    return has(Role::name) && lists_orders() ? TableKind::orders : TableKind::unknown;
  }

 private:
  std::string_view heading(int column) const { return grid_.text(row_, column); }
  bool is_called(Role role) const { return rank_as(name_, role) > 0; }
  bool has(Role role) const { return find(role) >= 0; }

  /// Finds the role's column. "Machine 1" is a machine and no heading, and "From product" names no product of
  /// the row's own.
  int find(Role role) const {
    for (int column = 0; column < std::min(grid_.width(row_), kMostHeadingsTried); ++column)
      if (!has_digit(heading(column)) && rank_as(heading(column), role) > 0 &&
          (role > Role::product || (column != from_ && column != to_)))
        return column;
    return -1;
  }

  bool holds(int column, bool (*fits)(std::string_view)) const {
    for (int row = row_ + 1; row < std::min(grid_.rows(), row_ + kMostRowsTried); ++row)
      if (fits(grid_.text(row, column))) return true;
    return false;
  }

  bool lists_orders() const {
    // A plan names jobs too, and must not be taken for a table of orders.
    if (machine_ >= 0 && (has(Role::step) || from_ >= 0)) return false;
    for (Role role = Role::quantity; role <= Role::family; role = Role{static_cast<int>(role) + 1})
      if (has(role)) return true;
    int labels = 0;
    for (int column = 0; column < std::min(grid_.width(row_), kMostHeadingsTried); ++column)
      labels += rank_as(heading(column), Role::job) > 0 || rank_as(heading(column), Role::name) > 0;
    return labels > 1 && has(Role::product);
  }

  bool lists_shifts() const {
    const auto is_span = [](std::string_view text) { return parse_typed_shifts(text).has_value(); };
    if (from_ < 0 || to_ < 0) {
      for (int column = 0; column < std::min(grid_.width(row_), kMostHeadingsTried); ++column)
        if ((has(Role::days) || has(Role::shift)) && holds(column, is_span)) return true;
      return false;
    }
    if (holds(from_, is_date) || holds(find(Role::date), is_date)) return false;
    return holds(find(Role::days), are_weekdays) || has(Role::shift) || is_called(Role::shift) ||
           (has(Role::days) && holds(from_, is_moment));
  }

  bool is_changeover() const {
    const int time = has(Role::setup) ? find(Role::setup) : find(Role::duration);
    if (time < 0 || (time == find(Role::days) && !mentions(name_, Word::setup)) || holds(from_, is_moment) ||
        mentions(name_, Word::down_time) || mentions(name_, Word::transport) ||
        mentions(heading(time), Word::transport))
      return false;
    if (has(Role::setup) || mentions(name_, Word::setup)) return true;
    // A down time may give its length as well as its ends.
    for (int row = row_ + 1; row < std::min(grid_.rows(), row_ + kMostRowsTried); ++row) {
      const auto ticks = [&](int column) { return parse_number(grid_.text(row, column)).ticks(6); };
      if (const auto from = ticks(from_), to = ticks(to_); !from || !to || *to - *from != ticks(time))
        return true;
    }
    return false;
  }

  TableKind kind_with_machine(bool has_steps) const {
    const bool has_rules = has(Role::count) || has(Role::buffer) || has(Role::clearance) || has(Role::store);
    // The hours in which one machine works are the opposite of its down times.
    const bool says_open = mentions(heading(from_), Word::available) || mentions(name_, Word::available) ||
                           mentions(heading(from_), Word::shift) || mentions(name_, Word::shift);
    const bool says_down = mentions(name_, Word::down_time) || mentions(heading(from_), Word::down_time);
    if (from_ >= 0 && (to_ >= 0 || has(Role::duration)) &&
        (says_down || (!has_rules && !says_open && !lists_shifts() && !is_called(Role::machine))))
      return holds(from_, has_digit) || row_ + 1 == grid_.rows() ? TableKind::down_times : TableKind::unknown;
    if (says_down && has(Role::date)) return TableKind::down_times;
    if (!has_rules && lists_shifts() && is_same_for_all_machines()) return TableKind::shifts;
    return has_rules || ((!has_steps || is_called(Role::machine)) && from_ < 0) ? TableKind::machines
                                                                                : TableKind::unknown;
  }

  bool is_same_for_all_machines() const {
    std::map<std::string_view, std::string> rows;
    for (int row = row_ + 1; row < grid_.rows(); ++row)
      for (int column = 0; column < grid_.width(row); ++column)
        if (column != machine_) (rows[grid_.text(row, machine_)] += grid_.text(row, column)) += '\t';
    return rows.size() > 1 &&
           std::ranges::all_of(rows, [&](const auto& own) { return own.second == rows.begin()->second; });
  }

  bool is_square() const {
    const int corner = find_corner(grid_, row_);
    if (corner < 0 || mentions(name_, Word::transport) || mentions(heading(corner), Word::transport))
      return false;
    // Labels that are numbers could as well be those of jobs and machines.
    return !is_number(heading(corner + 1)) || mentions(name_, Word::setup) ||
           mentions(heading(corner), Word::setup) || from_ >= 0 || has(Role::family);
  }

  std::string_view name_;
  const Grid& grid_;
  int row_;
  int from_ = find(Role::from);
  int to_ = find(Role::to);
  int machine_ = find(Role::machine);
};

bool has_date_near(const Grid& grid, int row, int column) {
  return is_date(grid.text(row, column + 1)) ||
         (row + 1 < grid.rows() && is_date(grid.text(row + 1, column)));
}

/// Recognises a calendar by "Start" or "Time unit", with one value below or beside it.
FoundKind find_calendar(const Grid& grid) {
  for (int row = 0; row < std::min(grid.rows(), kMostRowsTried); ++row) {
    for (int column = 0; column < std::min(grid.width(row), kMostRowsTried); ++column) {
      const std::string_view text = grid.text(row, column);
      const bool is_start = rank_as(text, Role::start) > 0 && has_date_near(grid, row, column);
      if (!is_start && rank_as(text, Role::time_unit) != 1) continue;
      const std::string_view beside = grid.text(row, column + 1);
      if (is_start ? is_date(beside) : !time_unit_named(beside).empty()) return {TableKind::calendar, -1};
      if (row + 1 < grid.rows() && (row + 2 == grid.rows() || grid.text(row + 2, column).empty()))
        return {TableKind::calendar, row};
    }
  }
  return {};
}

}  // namespace

int find_corner(const Grid& grid, int heading_row) {
  if (heading_row + 1 >= grid.rows()) return -1;
  int corner = 0;
  while (corner < kMostRowsTried && grid.text(heading_row + 1, corner).empty() &&
         grid.text(heading_row, corner).empty())
    ++corner;
  if (rank_as(grid.text(heading_row, corner), Role::machine) > 0 &&
      !has_digit(grid.text(heading_row, corner)))
    ++corner;
  const int families = grid.width(heading_row) - corner - 1;
  if (families < 2) return -1;
  std::unordered_set<std::string> above;
  for (int column = corner + 1; column < std::min(grid.width(heading_row), 2 * kMostHeadingsTried); ++column)
    above.insert(label_key(grid.text(heading_row, column)));
  int matches = 0;
  const int rows = std::min(grid.rows() - heading_row - 1, kMostRowsTried);
  for (int row = heading_row + 1; row <= heading_row + rows; ++row) {
    const std::string_view time = grid.text(row, corner + 2);
    matches += above.contains(label_key(grid.text(row, corner))) &&
               (is_blank(time) || has_digit(time) || time.size() == 1);
  }
  return !above.contains("") && 2 * matches > rows && matches > 1 ? corner : -1;
}

FoundKind find_kind(const Sheet& sheet) {
  const Grid& grid = sheet.grid;
  const HeadingRow steps = find_headings(grid);
  if (steps.complete) return {KindFinder(sheet, steps.row).kind(true), steps.row};
  for (int row = 0; row < std::min(grid.rows(), kMostRowsTried); ++row) {
    if (grid.filled(row) == 1 && row + 1 < grid.rows() && grid.filled(row + 1) > 1) continue;
    if (const TableKind kind = KindFinder(sheet, row).kind(false); kind != TableKind::unknown)
      return {kind, row};
    // What follows a row with several values is data too.
    int values = 0;
    for (int column = 0; column < std::min(grid.width(row), kMostHeadingsTried); ++column)
      values += is_duration(grid.text(row, column));
    if (values > 1) break;
  }
  return find_calendar(grid);
}

std::string_view name_of(TableKind kind) {
  constexpr std::array kNames{"",           "orders", "machines", "stores",  "changeovers", "changeovers",
                              "down times", "shifts", "holidays", "calendar"};
  return kNames.at(static_cast<std::size_t>(kind));
}

}  // namespace blockshop::io

#include "io/columns.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <utility>

#include "io/durations.hpp"
#include "io/limits.hpp"
#include "io/text.hpp"

namespace blockshop::io {
namespace {

const char* word_for(Role role) {
  constexpr std::array kWords{"", "job", "step", "machine", "duration"};
  return kWords.at(static_cast<std::size_t>(role));
}

const std::string& flag_for(Role role, const ReadOptions& options) {
  if (role == Role::job) return options.job_column;
  if (role == Role::step) return options.step_column;
  return role == Role::machine ? options.machine_column : options.duration_column;
}

}  // namespace

Columns::Columns(const Grid& grid) : grid_(grid), heading_row_(find_headings(grid).row) {
  int width = 0;
  for (int row = std::max(heading_row_, 0); row < grid.rows(); ++row)
    width = std::max(width, grid.width(row));
  grid.source().limit(line(), width, kMaxColumns, "columns");
  for (int column = 0; column < width; ++column) meanings_.push_back(meaning_of(heading(column)));
  for (const Role role : {Role::job, Role::step, Role::machine, Role::duration}) apply_flag(role);
  settle_order_column();
  drop_unordered_steps();
}

std::string_view Columns::heading(int column) const {
  return heading_row_ < 0 ? "" : grid_.text(heading_row_, column);
}

int Columns::line() const { return grid_.rows() == 0 ? 0 : grid_.line(std::max(heading_row_, 0)); }

std::string Columns::name(int column) const {
  return heading(column).empty() ? fmt::format("column {}", column + 1) : quote(heading(column));
}

void Columns::apply_flag(Role role) {
  const std::string& wanted = flag_for(role, grid_.source().options());
  if (wanted.empty()) return;
  for (Meaning& meaning : meanings_)
    if (meaning.role == role) meaning = {};
  if (role == Role::step && wanted == "none") return;
  Time column = 0;
  while (column < count() && label_key(heading(static_cast<int>(column))) != label_key(wanted)) ++column;
  if (column == count()) column = parse_whole(wanted).value_or(0) - 1;
  if (column < 0 || column >= count()) {
    require(role);
    return;
  }
  if (const Meaning other = meanings_[column]; other.role != Role::none && other.rank == 0)
    grid_.source().fail(line(), "--{}-column and --{}-column name the same column", word_for(other.role),
                        word_for(role));
  meanings_[column] = {role, 0};
}

/// "Order" is a customer's order, or the order of the steps.
void Columns::settle_order_column() {
  for (int column = 0; column < count(); ++column) {
    Meaning& meaning = meanings_[column];
    if (meaning.rank == 0 || heading_key(heading(column)) != "order") continue;
    const Meaning as_job = std::exchange(meaning, {});
    const std::vector<int> jobs = best(Role::job);
    const std::vector<int> steps = best(Role::step);
    const bool may_be_step =
        grid_.source().options().step_column.empty() && (steps.empty() || meanings_[steps[0]].rank > 1);
    if (jobs.empty() || !may_be_step || group_alike(column, jobs[0]))
      meaning = as_job;
    else if (meanings_[jobs[0]].rank <= 1)
      meaning = {Role::step, 2};
    else
      meaning = meanings_[jobs[0]];
    return;
  }
}

/// Names such as "Drill" say nothing of order. Numbers do, and so do names such as "Op10".
void Columns::drop_unordered_steps() {
  for (int column = 0; column < count(); ++column) {
    if (meanings_[column].role != Role::step || meanings_[column].rank == 0) continue;
    std::unordered_map<std::string, int> shapes;
    int rows = 0;
    int most = 0;
    for (int row = heading_row_ + 1; row < std::min(grid_.rows(), heading_row_ + kMaxTitleRows); ++row) {
      const std::string_view text = grid_.text(row, column);
      rows += !text.empty();
      if (has_digit(text)) most = std::max(most, ++shapes[is_number(text) ? "#" : skeleton(text)]);
    }
    if (most == 0 || 2 * most < rows) meanings_[column] = {};
  }
}

/// Whether the columns put the same rows together, as a code and a name do.
bool Columns::group_alike(int left, int right) const {
  std::unordered_map<std::string_view, std::string_view> rightward;
  std::unordered_map<std::string_view, std::string_view> leftward;
  for (int row = heading_row_ + 1; row < grid_.rows(); ++row) {
    const std::string_view first = grid_.text(row, left);
    const std::string_view second = grid_.text(row, right);
    if (first.empty() || second.empty()) continue;
    if (rightward.emplace(first, second).first->second != second ||
        leftward.emplace(second, first).first->second != first)
      return false;
  }
  return true;
}

std::vector<int> Columns::best(Role role) const {
  std::vector<int> found;
  for (int column = 0; column < count(); ++column) {
    if (meanings_[column].role != role) continue;
    if (!found.empty() && meanings_[column].rank < meanings_[found[0]].rank) found.clear();
    if (found.empty() || meanings_[column].rank == meanings_[found[0]].rank) found.push_back(column);
  }
  return found;
}

int Columns::find(Role role) const {
  const std::vector<int> found = best(role);
  if (found.empty()) return -1;
  const bool is_label = role == Role::job || role == Role::machine;
  if (found.size() == 1 || (is_label && found.size() == 2 && group_alike(found[0], found[1])))
    return found[0];
  grid_.source().fail(line(), "both {0} and {1} could be the {2} column; name one with --{2}-column",
                      name(found[0]), name(found[1]), word_for(role));
}

int Columns::require(Role role) const {
  if (const int column = find(role); column >= 0) return column;
  const Source& source = grid_.source();
  if (heading_row_ < 0)
    source.fail(line(),
                "the rows have no headings; give the positions of the columns with --job-column, "
                "--step-column, --machine-column and --duration-column, or name a layout of bare numbers "
                "with --format");
  std::vector<std::string> names;
  names.reserve(count());
  for (int column = 0; column < count(); ++column) names.push_back(name(column));
  const std::string& wanted = flag_for(role, source.options());
  source.fail(line(),
              "there is no {0} column{1}; the columns are {2}. Name it with --{0}-column, by heading or by "
              "position from 1",
              word_for(role), wanted.empty() ? "" : " " + quote(wanted), list_of(names));
}

void Columns::check_ignorable(int column, std::size_t& looked_at) const {
  const Source& source = grid_.source();
  const bool holds_dates = names_hard_dates(heading(column));
  const bool holds_units =
      is_one_of(heading_key(heading(column)), "unit units uom time duration timeunits einheit");
  if (!holds_dates && !holds_units) return;
  source.limit(0, looked_at += grid_.rows(), kMaxValues, "cells");
  std::string_view unit;
  for (int row = heading_row_ + 1; row < grid_.rows(); ++row) {
    const std::string_view text = grid_.text(row, column);
    if (holds_dates && has_digit(text) && parse_whole(text) != 0)
      source.refuse_dates(grid_.line(row), heading(column));
    const std::string_view own = holds_units ? time_unit(text) : "";
    if (unit.empty()) unit = own;
    if (!own.empty() && own != unit)
      source.fail(grid_.line(row), "{} changes from {} to {}; write all durations in one unit", name(column),
                  unit, own);
  }
}

void Columns::ignore_all_but(const std::vector<int>& used) const {
  std::vector<bool> unused(count());
  for (int row = std::max(heading_row_, 0); row < grid_.rows(); ++row)
    for (int column = 0; column < grid_.width(row); ++column)
      if (!grid_.text(row, column).empty()) unused[column] = true;
  for (const int column : used)
    if (column >= 0) unused[column] = false;
  std::vector<std::string> names;
  std::size_t looked_at = 0;
  for (int column = 0; column < count(); ++column) {
    if (!unused[column]) continue;
    check_ignorable(column, looked_at);
    names.push_back(name(column));
  }
  grid_.source().ignored("column", names);
}

}  // namespace blockshop::io

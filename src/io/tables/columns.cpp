#include "io/tables/columns.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <utility>

#include "io/tables/durations.hpp"
#include "io/text/limits.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

const std::string& flag_for(Role role, const ReadOptions& options) {
  if (role == Role::job) return options.job_column;
  if (role == Role::step) return options.step_column;
  return role == Role::machine ? options.machine_column : options.duration_column;
}

/// Whether the first row is "0,1,2" above words, as pandas writes a table that has no headings.
bool numbers_the_columns(const Grid& grid) {
  if (grid.rows() < 2 || grid.width(0) < 3) return false;
  const Time second = parse_whole(grid.text(0, 1)).value_or(-1);
  bool above_words = false;
  for (int column = 0; column < grid.width(0); ++column) {
    if (grid.text(0, column).empty() && column == 0) continue;
    if (second > 2 || parse_whole(grid.text(0, column)) != second + column - 1) return false;
    above_words |= !grid.text(1, column).empty() && !is_duration(grid.text(1, column));
  }
  return above_words;
}

}  // namespace

const char* Columns::word_for(Role role) {
  constexpr std::array kWords{"", "job", "step", "machine", "duration"};
  return kWords.at(static_cast<std::size_t>(role));
}

Columns::Columns(const Grid& grid)
    : grid_(grid), heading_row_(find_headings(grid).row), sample_(grid, heading_row_) {
  int width = 0;
  for (int row = std::max(heading_row_, 0); row < grid.rows(); ++row)
    width = std::max(width, grid.width(row));
  grid.source().limit(line(), width, kMaxColumns, "columns");
  if (heading_row_ < 0 && numbers_the_columns(grid))
    grid.source().fail(line(), "this row only numbers the columns; put headings in its place, or remove it");
  for (int column = 0; column < width; ++column) meanings_.push_back(column_meaning(heading(column)));
  for (const Role role : {Role::job, Role::step, Role::machine, Role::duration}) apply_flag(role);
  find_times_among_names();
  find_jobs_among_tasks();
  drop_unordered_steps();
  check_machines();
  check_order_column();
  check_jobs();
  check_steps();
  check_durations();
  find_stages();
  if (names_any_column(grid.source().options())) extend_flags_to_all_steps();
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
  if (column == count() && !has_digit(wanted)) {
    // "Run" names "Run 1", "Run 2" and so on.
    for (int numbered = 0; numbered < count(); ++numbered)
      if (skeleton(heading(numbered)).starts_with(skeleton(wanted) + "#")) meanings_[numbered] = {role, 0};
  }
  if (column == count()) column = parse_whole(wanted).value_or(0) - 1;
  if (column < 0 || column >= count()) {
    if (best(role).empty()) require(role);
    return;
  }
  if (const Meaning other = meanings_[column]; other.role != Role::none && other.rank == 0)
    grid_.source().fail(line(), "`--{}-column` and `--{}-column` name the same column", word_for(other.role),
                        word_for(role));
  meanings_[column] = {role, 0};
}

std::vector<int> Columns::series_of(int column) const {
  const std::string key = heading_key(heading(column));
  std::vector<int> series;
  for (int other = 0; other < count() && !key.empty(); ++other)
    if (heading(other) == heading(column) ||
        (has_digit(heading(other)) && has_digit(heading(column)) && heading_key(heading(other)) == key))
      series.push_back(other);
  return series;
}

/// With a row per job, a flag that names one step's column stands for every step's, or the others were lost.
void Columns::extend_flags_to_all_steps() {
  const std::vector<int> steps = best(Role::step);
  if (best(Role::machine).empty() || best(Role::duration).empty() ||
      (!steps.empty() && !has_digit(heading(steps[0]))))
    return;
  const std::vector<int> machines = series_of(best(Role::machine)[0]);
  const std::vector<int> durations = series_of(best(Role::duration)[0]);
  if (machines.size() < 2 || durations.size() < 2 || machines == durations) return;
  if (machines.size() != durations.size())
    grid_.source().fail(line(), "there are {} columns like {}, but {} like {}; each step needs one of each",
                        machines.size(), name(machines[0]), durations.size(), name(durations[0]));
  for (const int column : machines) meanings_[column] = {Role::machine, 0};
  for (const int column : durations) meanings_[column] = {Role::duration, 0};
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
  if (role == Role::machine && stage_column_ >= 0) return {stage_column_};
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
  grid_.source().fail(line(), "both {0} and {1} could be the {2} column; name one with `--{2}-column`",
                      name(found[0]), name(found[1]), word_for(role));
}

int Columns::require(Role role) const {
  if (const int column = find(role); column >= 0) return column;
  const Source& source = grid_.source();
  if (heading_row_ < 0)
    source.fail(
        line(),
        "the rows have no headings; give the positions of the columns with `--job-column`, "
        "`--step-column`, `--machine-column` and `--duration-column`, or name a layout of bare numbers "
        "with `--format`");
  std::vector<std::string> names;
  names.reserve(count());
  for (int column = 0; column < count(); ++column) names.push_back(name(column));
  const std::string& wanted = flag_for(role, source.options());
  source.fail(line(),
              "there is no {0} column{1}; the columns are {2}. Name it with `--{0}-column`, by heading or by "
              "position from 1",
              word_for(role), wanted.empty() ? "" : " " + quote(wanted), list_of(names));
}

}  // namespace blockshop::io

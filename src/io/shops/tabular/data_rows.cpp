// Tells a table's rows of data from its titles, remarks and totals.
#include <algorithm>

#include "io/shops/tabular/table_layouts.hpp"
#include "io/tables/route_text.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

std::string_view first_text(const Grid& grid, int row) {
  int column = 0;
  while (grid.text(row, column).empty()) ++column;
  return grid.text(row, column);
}

bool is_row_of_totals(const Grid& grid, int row, int machine) {
  if (grid.filled(row) > 1 && machine >= 0 && has_digit(grid.text(row, machine)) &&
      !is_number(grid.text(row, machine)))
    return false;
  bool has_word = false;
  for (int column = 0; column < grid.width(row); ++column) {
    const std::string_view text = grid.text(row, column);
    if (text.empty() || is_duration(text)) continue;
    if (has_digit(text) || !names_a_total(text)) return false;
    has_word = true;
  }
  // Below the last row, a lone number is a sum.
  return has_word ? grid.text(row, machine).empty() || row + 1 == grid.rows() ||
                        names_a_total(grid.text(row, machine))
                  : row + 1 == grid.rows() && grid.filled(row) == 1 && grid.text(row, 0).empty();
}

/// A comment, or a line of prose. One word could be a job that has lost its other cells.
bool is_remark(const Grid& grid, int row, int columns) {
  const std::string_view text = first_text(grid, row);
  if (text.starts_with("# ") && !is_number(trim(text.substr(1)))) return true;
  // A row that was typed with spaces in place of the delimiter.
  const std::vector<std::string_view> words = list_items(text);
  if (std::ssize(words) == columns && is_number(words.back()) && !text.starts_with('#')) return false;
  const bool is_prose =
      std::ranges::count(text, ' ') > 1 || text.starts_with('#') || (!has_digit(text) && text.size() > 3);
  return grid.filled(row) == 1 && is_prose && text.find_first_of(",;\t") == text.find(", ") &&
         !is_route(text) && time_unit_named(text).empty();
}

/// Sorting a whole sheet moves its headings down among the rows, and those above would pass for a title.
void refuse_rows_above_headings(const Grid& grid, const Columns& columns, const std::vector<int>& rows) {
  const std::vector<int> machines = columns.best(Role::machine);
  const std::vector<int> durations = columns.best(Role::duration);
  const int route = route_column(grid, rows[0], -1);
  std::vector<std::string> skipped;
  for (int above = 0; above < columns.heading_row(); ++above) {
    const bool has_step = !machines.empty() && !durations.empty() && !grid.text(above, machines[0]).empty() &&
                          is_duration(grid.text(above, durations[0]));
    const auto shares_machine = [&](int row) {
      return grid.text(row, machines[0]) == grid.text(above, machines[0]);
    };
    const bool has_route = durations.empty() && grid.filled(above) > 1 && is_route(grid.text(above, route));
    if (has_route || (has_step && std::ranges::any_of(rows, shares_machine)))
      grid.source().fail(grid.line(above),
                         "this row holds data, but is above the headings in {} {}; move them to the top",
                         grid.source().is_sheet() ? "row" : "line", grid.line(columns.heading_row()));
    if (has_step) skipped.push_back(fmt::format("{} ({})", grid.line(above), quote(first_text(grid, above))));
  }
  grid.source().ignored("title row", skipped);
}

/// What a total is of: "A" for "A Total" and "Total A:", and "" for "Total". Nothing if the text names no
/// total.
std::optional<std::string_view> what_is_summed(std::string_view text) {
  if (text.ends_with(':')) text.remove_suffix(1);
  const auto is_total = [](std::string_view word) {
    return word.size() > 2 && !has_digit(word) && names_a_total(word);
  };
  if (is_total(text)) return "";
  const std::size_t first = text.find(' ');
  const std::size_t last = text.rfind(' ');
  if (first == std::string_view::npos) return std::nullopt;
  if (is_total(text.substr(0, first))) return text.substr(first + 1);
  if (is_total(text.substr(last + 1))) return text.substr(0, last);
  return std::nullopt;
}

class RowSorter {
 public:
  RowSorter(const Grid& grid, const Columns& columns) : grid_(grid), columns_(columns) {}

  std::vector<int> data_rows() && {
    const int headings = columns_.heading_row();
    const bool is_typed_by_hand = grid_.delimiter != 0 || grid_.source().is_sheet();
    std::vector<std::string> skipped;
    for (int row = headings + 1; row < grid_.rows(); ++row) {
      if (is_typed_by_hand &&
          ((headings >= 0 && grid_.are_equal(row, headings)) ||
           (row == headings + 1 && is_row_of_time_units(grid_, row)) ||
           (has_row_per_step_ && heads_a_job(grid_, row, job_, step_, machine_, duration_))))
        continue;
      if (is_typed_by_hand && (is_remark(grid_, row, columns_.count()) ||
                               is_row_of_totals(grid_, row, machine_) || is_subtotal(row))) {
        skipped.push_back(fmt::format("{} ({})", grid_.line(row), quote(telling_text(row))));
        continue;
      }
      rows_.push_back(row);
      if (!grid_.text(row, job_).empty()) last_job_ = grid_.text(row, job_);
    }
    grid_.source().ignored(grid_.source().is_sheet() ? "row" : "line", skipped);
    return std::move(rows_);
  }

 private:
  /// A total that has labels beside it, and so looks like a step. Fails where it could be either.
  bool is_subtotal(int row) const {
    if (rows_.empty() || machine_ < 0 || duration_ < 0) return false;
    const std::string_view machine = grid_.merged_text(row, machine_);
    const std::optional<std::string_view> by_machine = what_is_summed(machine);
    const std::string_view step = grid_.text(row, step_);
    if (has_digit(step)) {
      if (by_machine == "") refuse_as_doubtful(row, machine);
      return false;
    }
    if (by_machine == "" || by_machine == last_job_ || by_machine == grid_.text(rows_.back(), machine_))
      return true;
    const std::string_view job = grid_.text(row, job_);
    const std::optional<std::string_view> by_job = what_is_summed(job);
    if (is_blank(machine) || is_one_of(lower_case(machine), "all alle tous todas"))
      return by_job || what_is_summed(step);
    if (!has_row_per_step_) return false;
    if (by_machine) refuse_as_doubtful(row, machine);
    if ((by_job == "" || by_job == last_job_) && job != last_job_) refuse_as_doubtful(row, job);
    return false;
  }

  [[noreturn]] void refuse_as_doubtful(int row, std::string_view label) const {
    grid_.source().fail(grid_.line(row), "{} could be a total or a name; remove the row, or change the name",
                        quote(label));
  }

  /// What a note quotes of a row that is skipped: the word that shows why.
  std::string_view telling_text(int row) const {
    for (const int column : {machine_, step_})
      if (what_is_summed(grid_.text(row, column))) return grid_.text(row, column);
    return first_text(grid_, row);
  }

  const Grid& grid_;
  const Columns& columns_;
  int job_ = columns_.first(Role::job);
  int step_ = columns_.first(Role::step);
  int machine_ = columns_.first(Role::machine);
  int duration_ = columns_.first(Role::duration);
  bool has_row_per_step_ = machine_ >= 0 && columns_.best(Role::duration).size() == 1;
  std::vector<int> rows_;
  std::string_view last_job_;
};

}  // namespace

bool heads_a_job(const Grid& grid, int row, int job, int step, int machine, int duration) {
  const std::string_view label = grid.text(row, job);
  return !label.empty() && grid.text(row, step).empty() && grid.text(row, machine).empty() &&
         grid.text(row, duration).empty() && row + 1 < grid.rows() && grid.text(row + 1, job).empty() &&
         !grid.text(row + 1, machine).empty() && !label.starts_with("# ") && !what_is_summed(label);
}

std::vector<int> data_rows(const Grid& grid, const Columns& columns) {
  std::vector<int> rows = RowSorter(grid, columns).data_rows();
  if (rows.empty())
    grid.source().fail(grid.rows() == 0 ? 0 : grid.line(grid.rows() - 1), "the table has no rows of data");
  refuse_rows_above_headings(grid, columns, rows);
  return rows;
}

}  // namespace blockshop::io

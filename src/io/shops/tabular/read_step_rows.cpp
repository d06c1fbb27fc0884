#include <algorithm>
#include <unordered_map>

#include "io/shops/tabular/table_layouts.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"
#include "model/limits.hpp"

namespace blockshop::io {
namespace {

struct StepRow {
  int job = 0;  ///< Jobs are in the order in which they first appear.
  int row = 0;
  int name_row = 0;  ///< Where its job's cell is: the row itself, or one above that holds only the name.
  Time number = 0;   ///< The step's, in millionths.
};

/// Finds the jobs that are named on a row of their own. Refuses a row with no job that is cut off from the
/// job above, as those of a second table are.
std::vector<StepRow> find_names(const Grid& grid, const Columns& columns, const std::vector<int>& rows) {
  const int job = columns.require(Role::job);
  const int step = columns.find(Role::step);
  const int machine = columns.require(Role::machine);
  const int duration = columns.require(Role::duration);
  const bool is_double_spaced = rows.size() > 1 && grid.follows_gap(rows[0]) && grid.follows_gap(rows[1]);
  std::vector<StepRow> steps;
  steps.reserve(rows.size());
  for (const int row : rows) {
    const bool is_headed =
        row > columns.heading_row() + 1 && heads_a_job(grid, row - 1, job, step, machine, duration);
    steps.push_back({0, row, is_headed ? row - 1 : row});
    if (steps.size() == 1 || !is_blank(grid.text(row, job))) continue;
    if (is_headed) {
      const std::string_view name = grid.text(row - 1, job);
      if (steps[0].name_row == steps[0].row &&
          (grid.follows_gap(row - 1) || std::ranges::count(name, ' ') > 1))
        grid.source().fail(grid.line(row - 1),
                           "{} could be a job or the title of another table; put a job's name in the row of "
                           "its first step, or remove the other table",
                           quote(name));
      continue;
    }
    if (!is_blank(grid.merged_text(row, job))) continue;
    for (int above = steps[steps.size() - 2].row + 1; above <= row; ++above) {
      const std::string_view text = above < row ? grid.text(above, job) : "";
      const bool has_job =
          !text.empty() && (columns.heading_row() < 0 || text != grid.text(columns.heading_row(), job));
      const bool has_total = above < row && is_duration(grid.text(above, duration));
      if (has_job || has_total || (grid.follows_gap(above) && !is_double_spaced))
        grid.source().fail(grid.line(row),
                           "the job is missing, and the row is set apart from the job above; name its job, "
                           "or remove what is not part of the table");
    }
  }
  return steps;
}

class StepRows {
 public:
  StepRows(const Grid& grid, std::vector<StepRow> steps, int job_column, int step_column)
      : grid_(grid), job_column_(job_column), step_column_(step_column), steps_(std::move(steps)) {
    number_steps();
    // "j1" is "J1", unless that would give one job the same step twice.
    arrange(true);
    if (respelled_row_ >= 0 && repeated() != steps_.end()) arrange(false);
    report();
    question_order();
  }

  const std::vector<StepRow>& steps() const { return steps_; }
  std::string_view label(int job) const { return labels_[job]; }

 private:
  std::string_view step_text(const StepRow& step) const { return grid_.text(step.row, step_column_); }

  void number_steps() {
    if (step_column_ < 0) return;
    const auto numbers =
        std::ranges::count_if(steps_, [&](const StepRow& step) { return is_number(step_text(step)); });
    by_name_ = 2 * numbers < std::ssize(steps_);
    for (StepRow& step : steps_) {
      const std::string_view text = step_text(step);
      const std::optional<Time> number = parse_number(text).ticks(6);
      if (text.empty()) grid_.source().fail(grid_.line(step.row), "the step is missing");
      if (const std::string error = cell_error(text); !error.empty())
        grid_.source().fail(grid_.line(step.row), "the step {}", error);
      const bool is_named_alike =
          !grid_.source().options().step_column.empty() || skeleton(text) == skeleton(step_text(steps_[0]));
      if (by_name_ ? !is_named_alike : !number)
        grid_.source().fail(grid_.line(step.row),
                            "the step {} is not {}; --step-column names another column, and "
                            "--step-column none takes the order of the rows",
                            quote(text), by_name_ ? "numbered like the first" : "a number");
      step.number = number.value_or(0);
      if (by_name_) names_.emplace(step.row, label_key(text));
    }
  }

  bool before(const StepRow& left, const StepRow& right) const {
    if (left.job != right.job) return left.job < right.job;
    if (step_column_ < 0) return left.row < right.row;
    return by_name_ ? natural_less(names_.at(left.row), names_.at(right.row)) : left.number < right.number;
  }

  void arrange(bool ignore_spelling) {
    std::ranges::sort(steps_, {}, &StepRow::row);
    labels_.clear();
    respelled_row_ = blank_row_ = ditto_row_ = -1;
    std::unordered_map<std::string, int> jobs;
    bool label_repeats = false;
    int job = -1;
    for (StepRow& step : steps_) {
      const std::string_view text = grid_.text(step.name_row, job_column_);
      if (is_ditto(text)) {
        if (ditto_row_ < 0) ditto_row_ = step.row;
      } else if (!is_blank(text)) {
        const auto [entry, is_new] =
            jobs.try_emplace(ignore_spelling ? label_key(text) : std::string(text), labels_.size());
        job = entry->second;
        if (is_new) labels_.push_back(text);
        label_repeats |= !is_new;
        if (labels_[job] != text) respelled_row_ = step.name_row;
      } else if (blank_row_ < 0) {
        blank_row_ = step.row;
      }
      // A blank continues the job above only in a table that names each job once, as merged cells do.
      if (job < 0 || (blank_row_ >= 0 && label_repeats))
        grid_.source().fail(grid_.line(job < 0 ? step.row : blank_row_), "the job is missing");
      step.job = job;
    }
    std::stable_sort(steps_.begin(), steps_.end(),
                     [&](const StepRow& a, const StepRow& b) { return before(a, b); });
  }

  std::vector<StepRow>::const_iterator repeated() const {
    return std::adjacent_find(steps_.begin(), steps_.end(),
                              [&](const StepRow& a, const StepRow& b) { return !before(a, b); });
  }

  /// Unless --step-column vouches for them: 1.11 may come before or after 1.2, and "Drill 10" may be a size.
  void question_order() const {
    const Source& source = grid_.source();
    if (step_column_ < 0 || !source.options().step_column.empty()) return;
    for (std::size_t at = 1; at < steps_.size(); ++at) {
      const StepRow& step = steps_[at];
      const StepRow& previous = steps_[at - 1];
      if (step.job != previous.job) continue;
      const std::string_view text = step_text(step);
      if (by_name_ && step.row < previous.row && meaning_of(text).role == Role::none &&
          heading_key(text).size() > 2)
        return source.note(grid_.line(step.row),
                           "steps take the order of their numbers, so {} comes after {}; --step-column none "
                           "takes the order of the rows",
                           quote(text), quote(step_text(previous)));
      const bool same_whole = step.number / 1'000'000 == previous.number / 1'000'000;
      if (!by_name_ && same_whole && natural_less(text, step_text(previous)))
        source.fail(grid_.line(step.row),
                    "the step {} could come before or after {}; name its column with --step-column to sort "
                    "them as decimals, or give --step-column none for the order of the rows",
                    quote(text), quote(step_text(previous)));
    }
  }

  void report() const {
    const Source& source = grid_.source();
    if (const auto twice = repeated(); twice != steps_.end())
      source.fail(grid_.line(twice[1].row),
                  "job {} has step {} twice, also in {} {}; a step has one row and one machine. "
                  "If other columns tell jobs or steps apart, name them with --job-column or --step-column",
                  quote(labels_[twice->job]), quote(step_text(*twice)), source.is_sheet() ? "row" : "line",
                  grid_.line(twice->row));
    if (respelled_row_ >= 0)
      source.note(grid_.line(respelled_row_),
                  "{} is taken for the job that is spelled almost the same earlier",
                  quote(grid_.text(respelled_row_, job_column_)));
    if (blank_row_ >= 0)
      source.note(grid_.line(blank_row_), "rows without a job continue the job above them");
    if (ditto_row_ >= 0)
      source.note(grid_.line(ditto_row_), "{} is taken for the job above it",
                  quote(grid_.text(ditto_row_, job_column_)));
  }

  const Grid& grid_;
  int job_column_;
  int step_column_;
  bool by_name_ = false;
  std::unordered_map<int, std::string> names_;  ///< Of the steps, by row.
  std::vector<StepRow> steps_;
  std::vector<std::string_view> labels_;
  int respelled_row_ = -1;
  int blank_row_ = -1;
  int ditto_row_ = -1;
};

}  // namespace

void read_step_rows(const Grid& grid, const Columns& columns, const std::vector<int>& rows,
                    ShopBuilder& shop) {
  const Source& source = grid.source();
  const int machine = columns.require(Role::machine);
  const int duration = columns.require(Role::duration);
  const int job = columns.require(Role::job);
  const int step = columns.find(Role::step);
  source.limit(grid.line(rows.back()), rows.size(), kMaxOperations, "operations");
  columns.ignore_all_but({job, step, machine, duration});
  if (step < 0 && source.options().step_column.empty() && (grid.delimiter != 0 || source.is_sheet()))
    source.note(0,
                "no column numbers the steps, so each job takes them in the order of its rows; --step-column "
                "names one");

  const StepRows sorted(grid, find_names(grid, columns, rows), job, step);
  const DurationColumn durations(grid, columns.heading_row(), duration);
  int current = -1;
  for (const StepRow& next : sorted.steps()) {
    const int line = grid.line(next.row);
    if (next.job != current) shop.start_job(grid.line(next.name_row), sorted.label(current = next.job));
    shop.name_step(grid.text(next.row, step));
    shop.add_step(line, grid.merged_text(next.row, machine), durations.cell(next.row));
  }
}

}  // namespace blockshop::io

#include <algorithm>
#include <unordered_map>

#include "io/shops/tabular/table_layouts.hpp"
#include "io/text/limits.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"
#include "model/shop/limits.hpp"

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
  StepRows(const Grid& grid, const Columns& columns, std::vector<StepRow> steps)
      : grid_(grid),
        job_column_(columns.require(Role::job)),
        product_column_(columns.product_column()),
        step_column_(columns.find(Role::step)),
        machine_column_(columns.require(Role::machine)),
        steps_(std::move(steps)) {
    number_steps();
    // "j1" is "J1", unless that would give one job the same step twice.
    arrange(true);
    if (respelled_row_ >= 0 && has_a_step_twice()) arrange(false);
    drop_equal_rows();
    report();
    question_order();
  }

  const std::vector<StepRow>& steps() const { return steps_; }
  std::string_view label(int job) const { return labels_[job]; }
  /// Whether the row is another option of the step in the row before.
  bool continues(std::size_t index) const { return index > 0 && !before(steps_[index - 1], steps_[index]); }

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
                            "the step {} is not {}; `--step-column` names another column, and "
                            "`--step-column none` takes the order of the rows",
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

  /// The label of the row's job, which is "17 Axle" for the axle of an order with several products. `last` is
  /// the order and product of the row above.
  std::string_view job_text(const StepRow& step, std::pair<std::string_view, std::string_view>& last) {
    const std::string_view order = grid_.text(step.name_row, job_column_);
    const std::string_view product = grid_.text(step.name_row, product_column_);
    if (product_column_ < 0 || (is_blank(product) && (is_blank(order) || is_ditto(order)))) return order;
    if (!is_blank(order) && !is_ditto(order)) last.first = order;
    if (!is_blank(product) && !is_ditto(product)) last.second = product;
    return *joined_labels_.insert(fmt::format("{} {}", last.first, last.second)).first;
  }

  void arrange(bool ignore_spelling) {
    std::ranges::sort(steps_, {}, &StepRow::row);
    labels_.clear();
    respelled_row_ = blank_row_ = ditto_row_ = -1;
    std::unordered_map<std::string, int> jobs;
    bool label_repeats = false;
    int job = -1;
    std::pair<std::string_view, std::string_view> product;
    for (StepRow& step : steps_) {
      const std::string_view text = job_text(step, product);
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

  bool has_a_step_twice() const {
    for (std::size_t index = 1; index < steps_.size(); ++index)
      if (continues(index) && grid_.text(steps_[index].name_row, job_column_) !=
                                  grid_.text(steps_[index - 1].name_row, job_column_))
        return true;
    return false;
  }

  /// The rows that remain of one step are its options, and so must be on different machines.
  void drop_equal_rows() {
    std::size_t kept = 0;
    int first_dropped = -1;
    std::unordered_map<std::string, int> rows_by_machine;
    const auto machine_of = [&](const StepRow& step) {
      return label_key(grid_.merged_text(step.row, machine_column_));
    };
    for (const StepRow& step : steps_) {
      if (kept == 0 || before(steps_[kept - 1], step)) {
        if (!rows_by_machine.empty()) rows_by_machine = decltype(rows_by_machine)();
      } else {
        rows_by_machine.emplace(machine_of(steps_[kept - 1]), steps_[kept - 1].row);
        if (const auto other = rows_by_machine.find(machine_of(step)); other != rows_by_machine.end()) {
          if (!grid_.are_equal(step.row, other->second)) refuse_repeat(step, other->second);
          if (first_dropped < 0) first_dropped = step.row;
          continue;
        }
        if (option_row_ < 0) option_row_ = step.row;
      }
      steps_[kept++] = step;
    }
    if (first_dropped >= 0) note_equal_rows(grid_, first_dropped, steps_.size() - kept);
    steps_.resize(kept);
  }

  [[noreturn]] void refuse_repeat(const StepRow& step, int other_row) const {
    grid_.source().fail(
        grid_.line(step.row),
        "job {} has step {} twice on one machine, also in {} {}. If other columns tell jobs or "
        "steps apart, name them with `--job-column` or `--step-column`",
        quote(labels_[step.job]), quote(step_text(step)), grid_.source().is_sheet() ? "row" : "line",
        grid_.line(other_row));
  }

  /// Questions step numbers whose order is in doubt, unless --step-column names their column: 1.11 may come
  /// before or after 1.2, and "Drill 10" may be a size.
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
        return source.note(
            grid_.line(step.row),
            "steps take the order of their numbers, so {} comes after {}; `--step-column none` "
            "takes the order of the rows",
            quote(text), quote(step_text(previous)));
      const bool same_whole = step.number / 1'000'000 == previous.number / 1'000'000;
      if (!by_name_ && same_whole && natural_less(text, step_text(previous)))
        source.fail(grid_.line(step.row),
                    "the step {} could come before or after {}; name its column with `--step-column` to sort "
                    "them as decimals, or give `--step-column none` for the order of the rows",
                    quote(text), quote(step_text(previous)));
    }
  }

  void report() const {
    const Source& source = grid_.source();
    if (option_row_ >= 0)
      source.note(grid_.line(option_row_),
                  "step {} has several rows, so it runs on one of their machines; if they are steps of their "
                  "own, give `--step-column none`",
                  quote(grid_.text(option_row_, step_column_)));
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
  int product_column_;
  int step_column_;
  int machine_column_;
  bool by_name_ = false;
  std::unordered_map<int, std::string> names_;  ///< The steps' names, by row.
  std::vector<StepRow> steps_;
  std::vector<std::string_view> labels_;
  std::unordered_set<std::string> joined_labels_;
  int option_row_ = -1;
  int respelled_row_ = -1;
  int blank_row_ = -1;
  int ditto_row_ = -1;
};

/// The column of words such as "Drill", or -1. "Description" may also be about the product.
int find_step_names(const Table& table, const Columns& columns) {
  const ColumnSample& sample = columns.sample();
  const int job = columns.require(Role::job);
  int found = -1;
  for (int column = table.width() - 1; column >= 0; --column) {
    if (table.is_taken(column)) continue;
    const int rank = rank_as(table.heading(column), Role::step_name);
    if (rank == 0 && rank_as(table.heading(column), Role::step) == 0) continue;
    if (sample.is_empty(column) || sample.mostly(column, is_duration)) continue;
    if (rank != 2 || (found < 0 && !sample.determines(job, column))) found = column;
  }
  return found;
}

}  // namespace

void read_step_rows(const Columns& columns, RouteBuilder& routes) {
  Table& table = routes.table();
  const Grid& grid = table.grid();
  const Source& source = grid.source();
  const int machine = columns.require(Role::machine);
  const DurationColumn durations = take_durations(columns.require(Role::duration), "duration", routes);
  const int job = columns.require(Role::job);
  const int step = columns.find(Role::step);
  source.limit(grid.line(table.rows().back()), table.rows().size(), step < 0 ? kMaxOperations : kMaxOptions,
               "operations");
  routes.routes().pairs = 1;
  table.take(routes.routes().job_column = job, "job");
  table.take(columns.product_column(), "job");
  table.take(step, "step");
  table.take(machine, "machine");
  const int name = find_step_names(table, columns);
  table.take(name, "step's name");
  if (step < 0 && source.options().step_column.empty() && (grid.delimiter != 0 || source.is_sheet()))
    source.note(
        0,
        "no column numbers the steps, so each job takes them in the order of its rows; `--step-column` "
        "names one");

  const StepRows sorted(grid, columns, find_names(grid, columns, table.rows()));
  const std::vector<StepRow>& rows = sorted.steps();
  for (std::size_t first = 0, end = 0; first < rows.size(); first = end) {
    // Numbers from 0 say no more than the steps' positions do.
    bool has_names = name >= 0;
    std::size_t steps = 0;
    for (end = first; end < rows.size() && rows[end].job == rows[first].job; ++end)
      if (!sorted.continues(end)) has_names |= rows[end].number != 1'000'000 * static_cast<Time>(steps++);
    has_names = name >= 0 || (step >= 0 && (has_names || !is_number(grid.text(rows[first].row, step))));
    routes.start_job(rows[first].name_row, sorted.label(rows[first].job));
    routes.shop().job().steps.reserve(std::min<std::size_t>(steps, kMaxOperations));
    std::vector<std::string>& names = routes.shop().job().step_names;
    if (has_names) names.reserve(std::min<std::size_t>(steps, kMaxOperations));
    for (std::size_t index = first; index < end; ++index) {
      const int row = rows[index].row;
      const bool continues = sorted.continues(index);
      routes.shop().name_step(grid.text(row, step));
      routes.add_step(row, grid.merged_text(row, machine), durations.cell(row), 0, continues);
      if (!has_names || continues) continue;
      const std::string_view words = grid.merged_text(row, name);
      names.emplace_back(words.empty() || words.size() > kMaxLabelBytes
                             ? grid.text(row, step).substr(0, kMaxLabelBytes)
                             : words);
    }
  }
}

}  // namespace blockshop::io

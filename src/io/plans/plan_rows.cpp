#include "io/plans/plan_rows.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "io/plans/plan_file.hpp"
#include "io/tables/headings.hpp"
#include "io/text/limits.hpp"
#include "io/text/number.hpp"
#include "io/text/text.hpp"
#include "model/ticks.hpp"

namespace blockshop::io {
namespace {

int column_called(const Grid& grid, int row, std::string_view names) {
  for (int column = 0; column < std::min<int>(grid.width(row), kMaxColumns); ++column)
    if (is_one_of(heading_key(grid.text(row, column)), names)) return column;
  return -1;
}

/// Finds a label as it was written, or else as a spreadsheet may have left it.
class LabelIndex {
 public:
  explicit LabelIndex(bool with_apostrophes) : with_apostrophes_(with_apostrophes) {}

  void add(const std::string& label) {
    written_.emplace(with_apostrophes_ ? spreadsheet_text(label) : label, labels_.size());
    labels_.emplace_back(label);
  }

  /// -1 if there is none, or more than one.
  int find(std::string_view text) {
    if (const auto found = written_.find(std::string(text)); found != written_.end()) return found->second;
    if (altered_.empty()) {
      for (int index = 0; index < std::ssize(labels_); ++index)
        if (const auto [entry, is_new] = altered_.emplace(key(labels_[index]), index); !is_new)
          entry->second = -1;
      for (int index = 0; index < std::ssize(labels_); ++index) written_.emplace(labels_[index], index);
      return find(text);
    }
    auto found = altered_.find(key(text));
    if (found == altered_.end() && text.starts_with('\'')) found = altered_.find(key(text.substr(1)));
    return found == altered_.end() ? -1 : found->second;
  }

 private:
  static std::string key(std::string_view label) { return label_key(tidy(std::string(label))); }

  bool with_apostrophes_;
  std::vector<std::string_view> labels_;
  std::unordered_map<std::string, int> written_;
  std::unordered_map<std::string, int> altered_;
};

class PlanRows {
 public:
  PlanRows(const Grid& grid, int heading_row, const Instance& instance)
      : grid_(grid), heading_row_(heading_row), instance_(instance), rows_(instance.operations(), -1) {
    match_rows();
  }

  /// A spreadsheet may have written 1,250 for 1250 or for 1.25. Only one reading gives the durations.
  Plan read() const {
    const auto reads_well = [&](char mark) {
      for (std::size_t index = 0; index < rows_.size(); ++index) {
        const auto start = ticks(rows_[index], start_, mark);
        const auto end = ticks(rows_[index], end_, mark);
        if (!start || (leave_ >= 0 && !ticks(rows_[index], leave_, mark))) return false;
        if (end_ >= 0 && (!end || *end - *start != steps_[index]->duration)) return false;
      }
      return true;
    };
    const char usual = grid_.delimiter == ';' ? ',' : '.';
    const char other = usual == ',' ? '.' : ',';
    return timings(reads_well(usual) ? usual : reads_well(other) ? other : '\0');
  }

 private:
  [[noreturn]] void mismatch(int line, const std::string& cause) const {
    throw PlanMismatch(grid_.source().place(line) + ": " + cause);
  }

  int column(std::string_view names) const { return column_called(grid_, heading_row_, names); }

  /// Otherwise the first fault found would be a wrong machine.
  void require_steps_from_zero(int step_column) const {
    std::optional<Time> least;
    for (int row = heading_row_ + 1; row < grid_.rows(); ++row)
      if (const auto step = parse_whole(grid_.text(row, step_column)); step && (!least || step < least))
        least = step;
    if (least > 0 && grid_.rows() - heading_row_ > instance_.operations())
      mismatch(0, fmt::format("the plan's steps start at {}; number each job's steps 0, 1, 2 and so on",
                              least.value_or(0)));
  }

  void match_rows() {
    const bool with_apostrophes = grid_.delimiter != 0 || grid_.source().is_sheet();
    LabelIndex jobs(with_apostrophes);
    LabelIndex machines(with_apostrophes);
    std::vector<int> first{0};
    for (const Job& job : instance_.jobs()) {
      jobs.add(job.label);
      for (const Step& step : job.steps) steps_.push_back(&step);
      first.push_back(static_cast<int>(steps_.size()));
    }
    for (const std::string& label : instance_.machines()) machines.add(label);
    const int job_column = column("job");
    const int step_column = column("step");
    const int machine_column = column("machine");
    const int count = grid_.rows() - heading_row_ - 1;
    if (job_column < 0 && count != instance_.operations())
      mismatch(0, fmt::format("the plan has {} operations, but the instance has {}", count,
                              instance_.operations()));

    require_steps_from_zero(step_column);
    std::vector<int> seen(instance_.jobs().size());
    for (int row = heading_row_ + 1, job = 0; row < grid_.rows(); ++row) {
      const int line = grid_.line(row);
      if (job_column >= 0 && names_a_total(grid_.text(row, job_column)) &&
          jobs.find(grid_.untrimmed(row, job_column)) < 0)
        continue;
      // Without labels, the rows are in the instance's order.
      job = job_column >= 0 ? jobs.find(grid_.untrimmed(row, job_column))
                            : job + (first[job] + seen[job] == first[job + 1]);
      if (job < 0)
        mismatch(line, fmt::format("the instance has no job {}", quote(grid_.text(row, job_column))));
      const std::string& label = instance_.jobs()[job].label;
      const std::optional<Time> step =
          step_column >= 0 ? parse_whole(grid_.text(row, step_column)) : seen[job];
      ++seen[job];
      if (!step)
        grid_.source().fail(line, "the step {} is not a whole number", quote(grid_.text(row, step_column)));
      if (*step < 0 || *step >= first[job + 1] - first[job])
        mismatch(line, fmt::format("job {} has no step {}; steps count from 0", label, *step));
      const Time index = first[job] + *step;
      if (rows_[index] >= 0) mismatch(line, fmt::format("job {} step {} is in the plan twice", label, *step));
      rows_[index] = row;
      if (machine_column >= 0 &&
          machines.find(grid_.untrimmed(row, machine_column)) != steps_[index]->machine)
        mismatch(line, fmt::format("job {} step {} is on machine {} in the plan, but on {} in the instance",
                                   label, *step, quote(grid_.text(row, machine_column)),
                                   quote(instance_.machines()[steps_[index]->machine])));
    }
    if (const auto missing = std::ranges::find(rows_, -1) - rows_.begin(); missing < std::ssize(rows_)) {
      const auto job = std::ranges::upper_bound(first, missing) - first.begin() - 1;
      mismatch(0, fmt::format("job {} step {} is missing from the plan", instance_.jobs()[job].label,
                              missing - first[job]));
    }
  }

  Number number(int row, int column, char mark) const {
    const Cell cell = grid_.cell(row, column);
    return parse_number(cell.text, cell.typed ? '.' : mark);
  }

  std::optional<Time> ticks(int row, int column, char mark) const {
    return number(row, column, mark).ticks(instance_.decimals());
  }

  Time time(int row, int column, char mark) const {
    if (const std::optional<Time> value = ticks(row, column, mark)) return *value;
    const Number read = number(row, column, mark);
    const std::string what = fmt::format("{} is {}, which", quote(grid_.text(heading_row_, column)),
                                         quote(grid_.text(row, column)));
    if (read.valid() && read.decimals > instance_.decimals())
      mismatch(grid_.line(row), fmt::format("{} is not a multiple of {}, as the instance's durations are",
                                            what, format_time(1, instance_.decimals())));
    grid_.source().fail(grid_.line(row), "{} {}", what,
                        describe(read.valid() ? Number::Fault::too_large : read.fault));
  }

  /// What a plan leaves out follows from its starts.
  Plan timings(char mark) const {
    Plan plan;
    plan.operations.reserve(rows_.size());
    for (const Job& job : instance_.jobs()) {
      for (const Step& step : job.steps) {
        const int row = rows_[plan.operations.size()];
        const Time start = time(row, start_, mark);
        const Time end = end_ >= 0 ? time(row, end_, mark) : start + step.duration;
        if (leave_ < 0 && &step != job.steps.data()) plan.operations.back().leave = start;
        plan.operations.push_back({start, end, leave_ >= 0 ? time(row, leave_, mark) : end});
      }
    }
    plan.turns = turns();
    return plan;
  }

  /// They only help the checker, so a column that holds something else is no fault.
  std::vector<int> turns() const {
    std::vector<int> found;
    const int turn_column = column("turn");
    for (const int row : rows_) {
      const auto turn = turn_column < 0 ? std::nullopt : parse_whole(grid_.text(row, turn_column));
      if (!turn || !std::in_range<int>(*turn)) return {};
      found.push_back(static_cast<int>(*turn));
    }
    return found;
  }

  const Grid& grid_;
  int heading_row_;
  const Instance& instance_;
  int start_ = column("start starttime");
  int end_ = column("end endtime");
  int leave_ = column("leave leavetime");
  std::vector<int> rows_;  ///< By operation.
  std::vector<const Step*> steps_;
};

}  // namespace

int find_plan_headings(const Grid& grid) {
  for (int row = 0; row < std::min(grid.rows(), kMaxTitleRows); ++row)
    if (column_called(grid, row, "start starttime") >= 0 && column_called(grid, row, "job") >= 0) return row;
  return -1;
}

Plan read_plan_rows(const Grid& grid, int heading_row, const Instance& instance) {
  return PlanRows(grid, heading_row, instance).read();
}

}  // namespace blockshop::io

#include "io/plans/plan_rows.hpp"

#include <algorithm>
#include <unordered_set>

#include "io/plans/label_index.hpp"
#include "io/plans/plan_file.hpp"
#include "io/tables/headings.hpp"
#include "io/text/number.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

/// What an earlier plan has and the shop has not, each named once.
class DroppedParts {
 public:
  void add(std::string name) {
    if (seen_.insert(name).second) names_.push_back(std::move(name));
  }

  void note(const Source& source, std::string_view noun) const {
    if (!names_.empty())
      source.note(0, "dropped {} {}{} that the shop no longer has: {}", names_.size(), noun,
                  names_.size() == 1 ? "" : "s", list_of(names_));
  }

 private:
  std::unordered_set<std::string> seen_;
  std::vector<std::string> names_;
};

class RowMatcher {
 public:
  RowMatcher(const Source& source, const std::vector<PlanTable>& tables, const Instance& instance,
             PlanFit fit)
      : source_(source),
        tables_(tables),
        instance_(instance),
        fit_(fit),
        jobs_(has_apostrophes(tables.front())),
        machines_(has_apostrophes(tables.front())),
        rows_(instance.operations()),
        seen_(instance.jobs().size()),
        named_as_written_(instance.jobs().size()) {
    for (const Job& job : instance.jobs()) {
      jobs_.add(job.label);
      first_.push_back(first_.back() + static_cast<int>(job.steps.size()));
    }
    for (const std::string& label : instance.machines()) machines_.add(label);
  }

  std::vector<PlanRow> match() && {
    require_labels_or_all_rows();
    require_steps_from_zero();
    if (fit_ == PlanFit::earlier)
      for_each_row([&](const PlanRow& row) {
        if (const int job = jobs_.find_as_written(row.label(row.table->job)); job >= 0)
          named_as_written_[job] = true;
      });
    for_each_row([&](const PlanRow& row) { match_row(row); });
    dropped_jobs_.note(source_, "job");
    dropped_steps_.note(source_, "step");
    if (fit_ == PlanFit::exact) require_every_step();
    return std::move(rows_);
  }

 private:
  static bool has_apostrophes(const PlanTable& table) {
    return !table.is_json() && !table.is_dispatch_list();
  }

  [[noreturn]] void mismatch(Fault fault) const {
    throw PlanMismatch(
        (tables_.size() == 1 ? tables_[0].grid->source() : source_).located(std::move(fault), 0));
  }

  void for_each_row(const auto& visit) const {
    for (const PlanTable& table : tables_)
      for (int row = table.heading_row + 1; row < table.grid->rows(); ++row) visit(PlanRow{&table, row});
  }

  void require_labels_or_all_rows() const {
    if (const PlanTable& table = tables_.front(); table.job < 0 && table.rows() != instance_.operations())
      mismatch({fmt::format("the plan has {} operations, but the instance has {}", table.rows(),
                            instance_.operations())});
  }

  /// Refuses a plan whose steps count from 1. Without this check, the first fault found would be a wrong
  /// machine.
  void require_steps_from_zero() const {
    std::optional<Time> least;
    int count = 0;
    for_each_row([&](const PlanRow& row) {
      ++count;
      if (const auto step = parse_whole(row.text(row.table->step)); step && (!least || step < least))
        least = step;
    });
    if (least > 0 && (count >= instance_.operations() || fit_ == PlanFit::earlier))
      mismatch({fmt::format("the plan's steps start at {}; number each job's steps 0, 1, 2 and so on",
                            least.value_or(0))});
  }

  void require_every_step() const {
    const auto missing = std::ranges::find(rows_, nullptr, &PlanRow::table) - rows_.begin();
    if (missing == std::ssize(rows_)) return;
    const auto job = std::ranges::upper_bound(first_, missing) - first_.begin() - 1;
    mismatch({fmt::format("job {} step {} is missing from the plan", instance_.jobs()[job].label,
                          missing - first_[job]),
              instance_.jobs()[job].label, static_cast<int>(missing - first_[job])});
  }

  /// The row's job, or -1 if the shop has no such job.
  int job_of(const PlanRow& row) {
    // Without labels, the rows are in the instance's order.
    if (row.table->job < 0) return last_job_ += first_[last_job_] + seen_[last_job_] == first_[last_job_ + 1];
    const std::string_view label = row.label(row.table->job);
    const int as_written = jobs_.find_as_written(label);
    if (as_written >= 0 || (fit_ == PlanFit::earlier && row.table->is_json())) return as_written;
    // A job that is gone must not be taken for one with a like label.
    const int alike = jobs_.find(label);
    return alike >= 0 && named_as_written_[alike] ? -1 : alike;
  }

  void match_row(PlanRow row) {
    const PlanTable& table = *row.table;
    const int job = job_of(row);
    if (job < 0) {
      if (names_a_total(row.text(table.job))) return;
      if (fit_ == PlanFit::exact)
        row.mismatch({fmt::format("the instance has no job {}", quote(row.text(table.job)))});
      return dropped_jobs_.add(quote(row.text(table.job)));
    }
    const Job& stated = instance_.jobs()[job];
    const std::optional<Time> step = table.step >= 0 ? parse_whole(row.text(table.step)) : seen_[job];
    ++seen_[job];
    if (!step)
      row.source().fail(row.line(), "the step {} is not a whole number", quote(row.text(table.step)));
    if (*step >= std::ssize(stated.steps) && fit_ == PlanFit::earlier)
      return dropped_steps_.add(fmt::format("{} step {}", quote(stated.label), *step));
    if (*step < 0 || *step >= std::ssize(stated.steps))
      row.mismatch(
          {fmt::format("job {} has no step {}; steps count from 0", stated.label, *step), stated.label});
    PlanRow& matched = rows_[first_[job] + *step];
    if (matched.table != nullptr)
      row.mismatch({fmt::format("job {} step {} is in the plan twice", stated.label, *step), stated.label,
                    static_cast<int>(*step)});
    row.option = option_of(row, stated, *step);
    matched = row;
  }

  int option_of(const PlanRow& row, const Job& job, Time index) {
    const Step& step = job.steps[index];
    if (row.table->machine < 0) {
      if (step.options() == 1) return 0;
      row.source().fail(row.line(), "job {} step {} has a choice of machines, but the plan has no 'machine'",
                        job.label, index);
    }
    const int machine = machines_.find(row.label(row.table->machine));
    for (int option = 0; option < step.options(); ++option)
      if (step.option(option).machine == machine) return option;
    if (fit_ == PlanFit::earlier) return -1;
    std::vector<std::string> choices(step.options());
    for (int option = 0; option < step.options(); ++option)
      choices[option] = quote(instance_.machines()[step.option(option).machine]);
    row.mismatch({fmt::format("job {} step {} is on machine {} in the plan, but on {}{} in the instance",
                              job.label, index, quote(row.text(row.table->machine)),
                              choices.size() > 1 ? "one of " : "", list_of(choices)),
                  job.label, static_cast<int>(index)});
  }

  const Source& source_;
  const std::vector<PlanTable>& tables_;
  const Instance& instance_;
  PlanFit fit_;
  LabelIndex jobs_;
  LabelIndex machines_;
  std::vector<int> first_{0};  ///< By job: its first operation.
  std::vector<PlanRow> rows_;
  std::vector<int> seen_;  ///< By job: its rows so far.
  std::vector<bool> named_as_written_;
  int last_job_ = 0;
  DroppedParts dropped_jobs_;
  DroppedParts dropped_steps_;
};

}  // namespace

std::vector<PlanRow> match_plan_rows(const Source& source, const std::vector<PlanTable>& tables,
                                     const Instance& instance, PlanFit fit) {
  return RowMatcher(source, tables, instance, fit).match();
}

}  // namespace blockshop::io

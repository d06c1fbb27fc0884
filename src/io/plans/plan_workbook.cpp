// The dispatch lists are the plan, and read_plan() reads them back. The other sheets follow from them.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "analysis/machine_use.hpp"
#include "io/plans/plan_file.hpp"
#include "io/sheets/workbook_writer.hpp"
#include "model/calendar/working_time.hpp"
#include "model/shop/objective.hpp"

namespace blockshop {
namespace {

using io::SheetCell;

/// With more machines than this, one sheet holds all the lists.
constexpr int kMostDispatchSheets = 200;

struct SheetColumn {
  std::string heading;
  bool is_shown = true;
  std::function<SheetCell(int)> cell;  ///< Of a job, a machine or an operation.
};

class PlanWorkbook {
 public:
  PlanWorkbook(const Instance& instance, const Result& result)
      : instance_(instance),
        shop_(instance.shop()),
        result_(result),
        times_(result.plan.operations),
        working_time_(WorkingTime::of(shop_)),
        placements_(placements_of(instance, result.plan)),
        outcomes_(job_outcomes(instance, result.plan)),
        uses_(machine_use(instance, result.plan, placements_)) {}

  std::string bytes() && {
    add_summary();
    add_orders();
    add_machines();
    add_dispatch_lists();
    return book_.bytes();
  }

 private:
  bool is_dated() const { return working_time_.has_value(); }
  bool any_job(const auto& has) const { return std::ranges::any_of(shop_.jobs, has); }

  std::string with_time_unit(std::string_view heading) const {
    const std::string_view time_unit = name_of(shop_.time_unit);
    return time_unit.empty() ? std::string(heading) : fmt::format("{} ({})", heading, time_unit);
  }

  SheetCell time(Time ticks) const { return SheetCell::number(ticks, shop_.decimals); }
  SheetCell time_unless_zero(Time ticks) const { return ticks == 0 ? SheetCell() : time(ticks); }

  /// The cell for the time at which something begins. It is a date if the shop has a calendar.
  SheetCell beginning(Time ticks) const {
    const auto date = working_time_ ? working_time_->start_date(ticks) : std::nullopt;
    return date ? SheetCell::date(*date) : time(ticks);
  }
  SheetCell ending(std::optional<Time> ticks) const {
    if (!ticks) return {};
    const auto date = working_time_ ? working_time_->end_date(*ticks) : std::nullopt;
    return date ? SheetCell::date(*date) : time(*ticks);
  }
  SheetCell date_of(int operation, std::int64_t WorkingTime::Dates::*moment) const {
    const auto dates = working_time_ ? working_time_->dates_of(times_[operation]) : std::nullopt;
    return dates ? SheetCell::date((*dates).*moment) : SheetCell();
  }

  void add_table(std::string_view name, std::vector<SheetColumn> columns, const std::vector<int>& items) {
    std::erase_if(columns, [](const SheetColumn& column) { return !column.is_shown; });
    std::vector<std::string> headings(columns.size());
    std::ranges::transform(columns, headings.begin(), &SheetColumn::heading);
    book_.add_sheet(name, headings);
    std::vector<SheetCell> cells(columns.size());
    for (const int item : items) {
      std::ranges::transform(columns, cells.begin(),
                             [&](const SheetColumn& column) { return column.cell(item); });
      book_.add_row(cells);
    }
  }

  static std::vector<int> all_of(std::size_t count) {
    std::vector<int> items(count);
    std::iota(items.begin(), items.end(), 0);
    return items;
  }

  void add_summary() {
    const auto add = [&](const char* heading, SheetCell cell) {
      book_.add_row({SheetCell::bold(heading), std::move(cell)});
    };
    const int decimals = value_decimals(instance_, result_.objective);
    book_.add_sheet("Summary");
    if (!shop_.name.empty()) add("Shop", shop_.name);
    add("Status", result_.optimal() ? "optimal" : "feasible");
    add("Objective", std::string(name_of(result_.objective)));
    add("Value", SheetCell::number(result_.value(), decimals));
    add("Lower bound", SheetCell::number(result_.lower_bound, decimals));
    add("Gap", SheetCell::percent(gap_share(result_.value(), result_.lower_bound)));
    add("Makespan", time(result_.makespan));
    if (shop_.time_unit != TimeUnit::unknown) add("Time unit", std::string(name_of(shop_.time_unit)));
    if (is_dated()) {
      add("Begins", beginning(0));
      add("Ends", ending(result_.makespan));
    }
    add("Swaps", result_.swaps == Swaps::allowed ? "allowed" : "forbidden");
    add("Orders", SheetCell::number(std::ssize(shop_.jobs)));
    if (any_job([](const Job& job) { return job.due.has_value(); }))
      add("Late orders", SheetCell::number(std::ranges::count_if(
                             outcomes_, [](const JobOutcome& job) { return job.lateness > 0; })));
    add("Bottleneck", shop_.machines[bottleneck(uses_)].label);
    add("Plan format", SheetCell::number(kPlanFormat));
  }

  void add_orders() {
    const std::vector<Job>& jobs = shop_.jobs;
    const auto moment = [&](const char* heading) { return is_dated() ? heading : with_time_unit(heading); };
    const auto weight = [&](int job) {
      return SheetCell::number(whole_weight(instance_, jobs[job]), instance_.weight_decimals());
    };
    const auto end = [&](int job) {
      const JobOutcome& outcome = outcomes_[job];
      return outcome.end == outcome.start ? beginning(outcome.end) : ending(outcome.end);
    };
    const bool has_due = any_job([](const Job& job) { return job.due.has_value(); });
    add_table("Orders",
              {{"Order", true, [&](int job) { return jobs[job].label; }},
               {"Family", any_job([](const Job& job) { return !job.family.empty(); }),
                [&](int job) { return jobs[job].family; }},
               {moment("Release"), any_job([](const Job& job) { return job.release > 0; }),
                [&](int job) { return beginning(jobs[job].release); }},
               {moment("Start"), true, [&](int job) { return beginning(outcomes_[job].start); }},
               {moment("End"), true, end},
               {moment("Due"), has_due, [&](int job) { return ending(jobs[job].due); }},
               {with_time_unit("Lateness"), has_due,
                [&](int job) { return jobs[job].due ? time(outcomes_[job].lateness) : SheetCell(); }},
               {moment("Deadline"), any_job([](const Job& job) { return job.deadline.has_value(); }),
                [&](int job) { return ending(jobs[job].deadline); }},
               {"Weight", any_job([](const Job& job) { return job.weight != 1; }), weight}},
              all_of(jobs.size()));
  }

  void add_machines() {
    std::vector<SheetColumn> columns{
        {"Machine", true, [&](int machine) { return shop_.machines[machine].label; }},
        {"Units", true, [&](int machine) { return SheetCell::number(shop_.machines[machine].count); }}};
    for (std::size_t use = 0; use < kUseNames.size(); ++use)
      columns.push_back({kUseNames.at(use), true, [this, use](int machine) {
                           return SheetCell::percent(uses_[machine].shares.at(use));
                         }});
    add_table("Machines", std::move(columns), all_of(uses_.size()));
  }

  /// The machine's operations, in the order in which they start.
  std::vector<int> operations_on(const MachineUse& machine) const {
    std::vector<int> operations;
    for (const UnitUse& unit : machine.units)
      for (int at = unit.first; at != Placement::kNone; at = placements_[at].after) operations.push_back(at);
    std::ranges::stable_sort(operations, {}, [&](int at) { return times_[at].start; });
    return operations;
  }

  void add_dispatch_lists() {
    const bool is_one_sheet = std::ranges::count_if(uses_, [](const MachineUse& use) {
                                return !use.units.empty();
                              }) > kMostDispatchSheets;
    positions_.resize(times_.size());
    std::vector<int> all;
    for (std::size_t machine = 0; machine < uses_.size(); ++machine) {
      const std::vector<int> operations = operations_on(uses_[machine]);
      for (int position = 0; position < std::ssize(operations); ++position)
        positions_[operations[position]] = position + 1;
      if (is_one_sheet) all.insert(all.end(), operations.begin(), operations.end());
      if (!is_one_sheet && !operations.empty()) add_dispatch_list(shop_.machines[machine].label, operations);
    }
    if (is_one_sheet) add_dispatch_list("Dispatch lists", all);
  }

  void add_dispatch_list(std::string_view name, const std::vector<int>& operations) {
    const auto any = [&](const auto& has) { return std::ranges::any_of(operations, has); };
    const auto job = [&](int at) -> const Job& { return shop_.jobs[placements_[at].job]; };
    const auto machine = [&](int at) -> const Machine& { return shop_.machines[placements_[at].machine]; };
    const auto step_name = [&](int at) {
      return job(at).step_names.empty() ? "" : job(at).step_names[placements_[at].step];
    };
    const auto next_machine = [&](int at) {
      return placements_[at].step + 1 < std::ssize(job(at).steps) ? machine(at + 1).label : "";
    };
    using Dates = WorkingTime::Dates;
    add_table(name,
              {{"Position", true, [&](int at) { return SheetCell::number(positions_[at]); }},
               {"Job", true, [&](int at) { return job(at).label; }},
               {"Step", true, [&](int at) { return SheetCell::number(placements_[at].step); }},
               {"Operation", any([&](int at) { return !step_name(at).empty(); }), step_name},
               {"Machine", true, [&](int at) { return machine(at).label; }},
               {"Unit", any([&](int at) { return machine(at).count > 1; }),
                [&](int at) { return SheetCell::number(times_[at].unit); }},
               {with_time_unit("Set-up"), any([&](int at) { return placements_[at].setup > 0; }),
                [&](int at) { return time_unless_zero(placements_[at].setup); }},
               {"Start at", is_dated(), [&](int at) { return date_of(at, &Dates::start); }},
               {"End at", is_dated(), [&](int at) { return date_of(at, &Dates::end); }},
               {"Leave at", is_dated(), [&](int at) { return date_of(at, &Dates::leave); }},
               {with_time_unit("Start"), true, [&](int at) { return time(times_[at].start); }},
               {with_time_unit("End"), true, [&](int at) { return time(times_[at].end); }},
               {with_time_unit("Leave"), true, [&](int at) { return time(times_[at].leave); }},
               {"Goes to", any([&](int at) { return !next_machine(at).empty(); }), next_machine},
               {"Turn", result_.plan.turns.size() == times_.size(),
                [&](int at) { return SheetCell::number(result_.plan.turns[at]); }}},
              operations);
  }

  const Instance& instance_;
  const Shop& shop_;
  const Result& result_;
  const std::vector<Timing>& times_;
  std::optional<WorkingTime> working_time_;
  std::vector<Placement> placements_;
  std::vector<JobOutcome> outcomes_;
  std::vector<MachineUse> uses_;
  std::vector<int> positions_;  ///< By operation: its position in its machine's list, from 1.
  io::WorkbookWriter book_;
};

}  // namespace

std::string plan_workbook(const Instance& instance, const Result& result) {
  require_complete(instance, result.plan);
  return PlanWorkbook(instance, result).bytes();
}

}  // namespace blockshop

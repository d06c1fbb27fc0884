#include "cli/display/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "analysis/placements.hpp"
#include "cli/display/figures.hpp"
#include "cli/display/shop_text.hpp"
#include "model/calendar/working_time.hpp"
#include "model/shop/objective.hpp"
#include "model/shop/ticks.hpp"

namespace blockshop::cli {
namespace {

constexpr std::size_t kMostClashesNamed = 50;

std::string status(const Result& result) {
  if (result.optimal()) return "optimal";
  if (result.status() == Status::infeasible) return "infeasible";
  const std::string word = result.has_plan ? "feasible" : "unknown";
  switch (result.stopped_by) {
    case StoppedBy::time_limit:
      return word + " (stopped at the time limit)";
    case StoppedBy::node_limit:
      return word + " (stopped at the node limit)";
    default:
      return word + " (interrupted)";
  }
}

std::string labels_of(const Instance& instance, const std::vector<int>& jobs) {
  return list_some(
      jobs, ", ", [&](int job) { return instance.jobs().at(job).label; }, kMostClashesNamed);
}

/// The jobs that end after their `date`, which is &Job::due or &Job::deadline, with the latest first. Empty
/// if no job has such a date.
std::string late_jobs(const Instance& instance, const Plan& plan, std::optional<Time> Job::*date) {
  const std::vector<Job>& jobs = instance.jobs();
  if (std::ranges::none_of(jobs, [&](const Job& job) { return (job.*date).has_value(); })) return {};
  const std::vector<JobOutcome> outcomes = job_outcomes(instance, plan);
  const auto lateness = [&](int job) { return jobs[job].*date ? outcomes[job].end - *(jobs[job].*date) : 0; };
  std::vector<int> late;
  for (int job = 0; job < std::ssize(jobs); ++job)
    if (lateness(job) > 0) late.push_back(job);
  if (late.empty()) return "none";
  std::ranges::stable_sort(late, std::greater(), lateness);
  return fmt::format("{} of {}: {}", late.size(), jobs.size(), list_some(late, ", ", [&](int job) {
                       return jobs[job].label + " by " + format_time(lateness(job), instance.decimals());
                     }));
}

/// The date at which the plan ends, or empty without a calendar.
std::string end_date(const Instance& instance, Time makespan) {
  const std::optional<WorkingTime> clock = WorkingTime::of(instance.shop());
  const std::optional<std::int64_t> date = clock ? clock->end_date(makespan) : std::nullopt;
  return date ? readable_date(*date) : "";
}

std::size_t characters(std::string_view utf8) {
  return std::count_if(utf8.begin(), utf8.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
}

}  // namespace

std::string describe_run(const Instance& instance, const Options& options) {
  const Shop& shop = instance.shop();
  return fmt::format(
      "{}{}{}, {}, {}; least {}; {}; {}; {}{}", one_line(shop.name), shop.name.empty() ? "" : ": ",
      counted(shop.jobs.size(), "job"), counted(shop.machines.size(), "machine"),
      counted(instance.operations(), "operation"), name_of(options.objective),
      options.swaps == Swaps::allowed ? "swaps allowed" : "no swaps",
      has_buffers(shop) ? "buffers: " + describe_buffers(shop) : "no buffers",
      options.now ? fmt::format("replanning from time {}; ", format_time(*options.now, shop.decimals)) : "",
      options.time_limit ? fmt::format("time limit {} s", *options.time_limit) : "no time limit");
}

std::string summarize(const Instance& instance, const Result& result,
                      const std::vector<std::string>& columns) {
  std::string text;
  const auto line = [&](std::string_view name, std::string_view value) {
    if (!value.empty()) text += fmt::format("{:<13}{}\n", name, value);
  };
  const int decimals = value_decimals(instance, result.objective);
  line("Status", status(result));
  if (result.has_plan) line(heading_of(result.objective), format_time(result.value(), decimals));
  if (result.status() != Status::infeasible) line("Lower bound", format_time(result.lower_bound, decimals));
  if (result.has_plan) {
    line("Gap", format_gap(result.value(), result.lower_bound));
    if (result.objective != Objective::makespan)
      line("Makespan", format_time(result.makespan, instance.decimals()));
    line("Ends", end_date(instance, result.makespan));
    line("Late jobs", late_jobs(instance, result.plan, &Job::due));
  }
  line("Clashing", labels_of(instance, result.clashing_jobs));
  if (!result.has_plan && result.closest) {
    line("Closest plan",
         "misses deadlines by " + format_time(result.closest->overrun, instance.decimals()) + " in all");
    line("Late jobs", late_jobs(instance, result.closest->plan, &Job::deadline));
  }
  line("Objective", name_of(result.objective));
  line("Swaps", result.swaps == Swaps::allowed ? "allowed" : "forbidden");
  line("Buffers", has_buffers(instance.shop()) ? describe_buffers(instance.shop())
                                               : "none, so jobs block their machines (see --buffer)");
  line("Time unit", name_of(instance.shop().time_unit));
  for (const std::string& table : columns) line(&table == columns.data() ? "Columns" : "", one_line(table));
  line("Nodes", fmt::format("{}{}", result.nodes,
                            result.gpu_nodes > 0 ? fmt::format(" ({} on GPUs)", result.gpu_nodes) : ""));
  line("Time", fmt::format("{:.2f} s", result.seconds));
  return text;
}

std::string explain_no_plan(const Instance& instance, const Result& result, bool is_replanning) {
  if (result.status() == Status::unknown)
    return "no plan was found before the run stopped, but there may be one; allow more time";
  const std::vector<int>& clash = result.clashing_jobs;
  const bool has_deadlines =
      std::ranges::any_of(instance.jobs(), [](const Job& job) { return job.deadline.has_value(); });
  std::string text = "there is no plan";
  if (is_replanning) text += " that keeps what has happened";
  if (!clash.empty()) {
    text += clash.size() == 1 ? ": job " + labels_of(instance, clash) + " cannot be finished"
                              : ": jobs " + labels_of(instance, clash) + " cannot all be finished";
    text += result.closest ? " in time" : " within the shop's limits on waiting and its deadlines";
  }
  if (has_deadlines) text += ". Move a deadline, or make it a due date and use --objective tardiness";
  return text;
}

std::string tabulate(const Instance& instance, const Plan& plan) {
  enum Column { kJob, kStep, kName, kMachine, kUnit, kStart, kEnd, kLeave, kColumns };
  using Row = std::array<std::string, kColumns>;
  std::vector<Row> rows;
  const auto time = [&](Time ticks) { return format_time(ticks, instance.decimals()); };
  const std::optional<WorkingTime> clock = WorkingTime::of(instance.shop());
  const Timing* timing = plan.operations.data();
  for (const Job& job : instance.jobs()) {
    for (std::size_t step = 0; step < job.steps.size(); ++step, ++timing) {
      const Machine& machine = instance.shop().machines[job.steps[step].option(timing->option).machine];
      const auto dates = clock ? clock->dates_of(*timing) : std::nullopt;
      rows.push_back({one_line(job.label), std::to_string(step),
                      job.step_names.empty() ? "" : one_line(job.step_names[step]), one_line(machine.label),
                      machine.count > 1 ? std::to_string(timing->unit) : "",
                      dates ? readable_date(dates->start) : time(timing->start),
                      dates ? readable_date(dates->end) : time(timing->end),
                      dates ? readable_date(dates->leave) : time(timing->leave)});
    }
  }

  const Row headings{"Job", "Step", "Name", "Machine", "Unit", "Start", "End", "Leave"};
  std::array<std::size_t, kColumns> widths{};
  for (const Row& row : rows)
    for (int column = 0; column < kColumns; ++column)
      if (!row[column].empty() || column == kJob)
        widths[column] = std::max({widths[column], characters(row[column]), headings[column].size()});
  rows.insert(rows.begin(), headings);
  std::string text;
  for (const Row& row : rows) {
    for (int column = 0; column < kColumns; ++column) {
      if (widths[column] == 0) continue;
      const bool is_text = column == kJob || column == kName || column == kMachine;
      text += is_text ? fmt::format("{:<{}}", row[column], widths[column])
                      : fmt::format("{:>{}}", row[column], widths[column]);
      text += column == kLeave ? "\n" : "  ";
    }
  }
  return text;
}

}  // namespace blockshop::cli

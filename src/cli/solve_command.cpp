#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <exception>
#include <stdexcept>

#include "cli/commands.hpp"
#include "cli/display/progress_table.hpp"
#include "cli/display/summary.hpp"
#include "cli/file_checks.hpp"
#include "cli/given_plan.hpp"
#include "cli/memory_reserve.hpp"
#include "cli/plan_keeper.hpp"
#include "cli/signals.hpp"
#include "cli/terminal.hpp"
#include "io/plans/plan_file.hpp"
#include "net/launcher.hpp"
#include "report/gantt.hpp"
#include "solver/cluster.hpp"
#include "support/stopwatch.hpp"

namespace blockshop::cli {
namespace {

constexpr int kMostOperationsShown = 40;
constexpr std::string_view kHowToKeep = "add --output plan.csv or --gantt chart.html";

/// Whether only the summary would be left of the run.
bool drops_the_plan(const SolveArguments& arguments, const Instance& instance) {
  return !arguments.json && arguments.output.empty() && arguments.gantt.empty() &&
         instance.operations() > kMostOperationsShown;
}

void check_files(const SolveArguments& arguments) {
  if (!arguments.output.empty()) require_plan_extension(arguments.output);
  if (!arguments.gantt.empty()) require_gantt_extension(arguments.gantt);
  const NamedFile instance{"the instance", arguments.source.path};
  const NamedFile start{"the plan of --start-from", arguments.start_from};
  const NamedFile output{"--output", arguments.output};
  const NamedFile gantt{"--gantt", arguments.gantt};
  // --output may replace the starting plan: that is how a plan is improved in place.
  require_safe_output(output, {instance});
  require_safe_output(gantt, {instance, start, output});
  require_safe_output({"--checkpoint", arguments.options.checkpoint}, {instance, start, output, gantt});
}

/// Reports what is about to be solved, and points out flags that the user may have forgotten.
void announce(const InstanceFile& file, const SolveArguments& arguments, const Options& options) {
  const Instance& instance = file.instance;
  report(describe_run(instance, options));
  if (arguments.json)
    for (const std::string& table : file.columns) report("columns of " + one_line(table));
  const bool has_due_dates =
      std::ranges::any_of(instance.jobs(), [](const Job& job) { return job.due.has_value(); });
  if (options.objective == Objective::tardiness && !has_due_dates)
    report_note("no job has a due date, so the tardiness of every plan is 0");
  if (options.objective != Objective::tardiness && has_due_dates)
    report_note("only --objective tardiness takes notice of due dates");
  if (drops_the_plan(arguments, instance))
    report_note(fmt::format("the plan is too long to show; to keep it, {}", kHowToKeep));
}

struct SolveOutcome {
  Result result;
  std::exception_ptr failure;  ///< Set if the run failed. The result then has the best plan before that.
};

/// Throws what the run throws, unless there is a plan to hand over first.
SolveOutcome solve_and_watch(Cluster& cluster, const Instance& instance, const SolveArguments& arguments,
                             Options options, const std::filesystem::path& rescue, const Stopwatch& clock) {
  ProgressTable table(instance, options.objective, report);
  PlanKeeper keeper = rescue.empty()
                          ? PlanKeeper(arguments.output, PlanKeeper::Writes::always, instance, options)
                          : PlanKeeper(rescue, PlanKeeper::Writes::once_hurried, instance, options);
  options.on_progress = [&](const Progress& progress) {
    keeper.update(progress, clock.seconds());
    table.update(progress, clock.seconds());
  };
  options.should_stop = [&] {
    const bool stop = stop_requested();
    if (stop) keeper.hurry();
    keeper.catch_up(clock.seconds());
    table.catch_up(clock.seconds());
    return stop;
  };
  options.on_warning = [](const std::string& warning) {
    // The library has one channel for both, and resuming is what --checkpoint is for.
    report((warning.starts_with("resuming ") ? "note: " : "warning: ") + warning);
  };
  options.should_checkpoint = take_checkpoint_request;
  if (options.time_limit) options.time_limit = std::max(0.0, *options.time_limit - clock.seconds());

  SolveOutcome outcome;
  try {
    const MemoryReserve reserve;
    outcome.result = cluster.solve(instance, options);
  } catch (const std::exception& error) {
    if (!keeper.best().has_plan) throw;
    // The solver's memory and the reserve have been released by now, so there is room for this copy.
    outcome = {keeper.best(), std::current_exception()};
    if (dynamic_cast<const std::logic_error*>(&error) != nullptr) {
      // The plan has passed the checker, but a solver that contradicts itself has proved nothing.
      outcome.result.lower_bound = 0;
      outcome.result.stopped_by = StoppedBy::interrupt;
    }
  }
  outcome.result.seconds = clock.seconds();
  table.finish(outcome.result);
  return outcome;
}

/// Reports a failure and returns false, so that the other outputs are still written.
bool try_to_write(const std::filesystem::path& file, const auto& write) {
  try {
    if (!file.empty()) write();
    return true;
  } catch (const std::runtime_error& error) {
    report(fmt::format("error: {}", error.what()));
  } catch (const std::bad_alloc&) {
    report(fmt::format("error: {}: cannot write: out of memory", file.string()));
  }
  return false;
}

std::string readable_result(const SolveArguments& arguments, const InstanceFile& file, const Result& result) {
  const Instance& instance = file.instance;
  std::string text = summarize(instance, result, file.columns);
  if (!result.has_plan) {
    if (!result.closest || instance.operations() > kMostOperationsShown) return text;
    return text + "\nThe closest plan, which misses deadlines:\n" + tabulate(instance, result.closest->plan);
  }
  if (!arguments.output.empty()) text += fmt::format("Plan         {}\n", arguments.output.string());
  if (!arguments.gantt.empty()) text += fmt::format("Chart        {}\n", arguments.gantt.string());
  if (drops_the_plan(arguments, instance))
    return fmt::format("{}\nTo keep the plan, {}.\n", text, kHowToKeep);
  if (!arguments.output.empty() || !arguments.gantt.empty()) return text;
  return text + "\n" + tabulate(instance, result.plan);
}

/// Where the plan goes after a stop signal, if anywhere. An interrupted mpirun stops passing output on.
std::filesystem::path rescue_file(const SolveArguments& arguments, const net::Launch& launch) {
  if (!arguments.json || !arguments.output.empty() || !launch.offers_mpi) return {};
  std::filesystem::path file = fmt::format("blockshop-{}.json", getpid());
  if (std::error_code unknown; std::filesystem::exists(file, unknown)) return {};
  return file;
}

void rescue_plan(const std::filesystem::path& file, const Instance& instance, const Result& result) {
  if (file.empty() || !result.has_plan || (result.stopped_by != StoppedBy::interrupt && !stop_requested()))
    return;
  if (try_to_write(file, [&] { write_plan(file, instance, result); }))
    report(
        fmt::format("note: the launcher may cut the output short, so the plan is also in {}", file.string()));
}

/// Returns whether every file was written.
bool write_files(const SolveArguments& arguments, const Instance& instance, const Result& result) {
  const bool plan_written =
      try_to_write(arguments.output, [&] { write_plan(arguments.output, instance, result); });
  const bool chart_written =
      try_to_write(arguments.gantt, [&] { write_report(arguments.gantt, instance, result); });
  return plan_written && chart_written;
}

void report_no_plan(const SolveArguments& arguments, const Instance& instance, const Result& result) {
  report("error: " + explain_no_plan(instance, result, !arguments.now.empty()));
  if (result.closest && !arguments.json)
    report_note("the closest plan is not valid, so it goes to no file; --json gives it as 'closest'");
  for (const std::filesystem::path& file : {arguments.output, arguments.gantt})
    if (std::error_code unknown; exists(file, unknown)) report_note(file.string() + " is left as it was");
}

int deliver(const SolveArguments& arguments, const InstanceFile& file, const SolveOutcome& outcome) {
  const Result& result = outcome.result;
  const bool failed = result.has_plan && !write_files(arguments, file.instance, result);
  const bool needs_json = failed || (outcome.failure && drops_the_plan(arguments, file.instance));
  if (needs_json && !arguments.json) report_note("the result is on standard output instead, as a JSON plan");
  print(arguments.json || needs_json ? result_json(file.instance, result)
                                     : readable_result(arguments, file, result));
  if (!result.has_plan) report_no_plan(arguments, file.instance, result);
  if (result.checkpoint_error) report("error: the checkpoint was not saved: " + *result.checkpoint_error);
  if (outcome.failure) std::rethrow_exception(outcome.failure);
  if (failed || result.checkpoint_error) return kExitMachineFailure;
  return result.has_plan ? kExitSuccess : kExitNoPlan;
}

/// Warns if tasks were started together but have not found each other. Only task 0 prints the warning.
void warn_if_apart(const net::Launch& launch, const Cluster& cluster) {
  if (launch.task != 0 || launch.tasks.value_or(1) <= cluster.ranks()) return;
  report(
      fmt::format("warning: the {} tasks cannot reach each other, so each solves alone, and they may "
                  "overwrite each other's "
                  "files. For one solve, use srun --mpi=pmix, or the mpirun of the MPI that Blockshop was "
                  "built with. If they "
                  "are meant to be separate, add --alone",
                  *launch.tasks));
}

int lead(Cluster& cluster, const SolveArguments& arguments, const net::Launch& launch,
         const Stopwatch& clock) {
  check_files(arguments);
  Options options = arguments.options;
  InstanceFile file = read(arguments.source, options.objective);
  if (!arguments.start_from.empty())
    read_starting_plan(arguments.start_from, arguments.now, file.instance, options);
  catch_stop_signals();
  announce(file, arguments, options);
  const std::filesystem::path rescue = rescue_file(arguments, launch);
  const SolveOutcome outcome =
      solve_and_watch(cluster, file.instance, arguments, std::move(options), rescue, clock);
  rescue_plan(rescue, file.instance, outcome.result);
  return deliver(arguments, file, outcome);
}

/// A task with another command never starts MPI, and not every launcher then ends the ranks that wait for it.
Cluster join_ranks(const net::Launch& launch, bool alone, const Options& options) {
  return {
      launch, alone, options, [&] {
        report(fmt::format(
            "error: the other ranks have not all joined within {} s. Every rank must run `blockshop solve`; "
            "for separate solves add --alone, and to wait longer set BLOCKSHOP_JOIN_SECONDS",
            launch.join_seconds()));
        _exit(kExitMachineFailure);
      }};
}

/// All ranks call this first. Returns whether they all passed the same value.
bool ranks_agree(Cluster& cluster, bool has_good_arguments) {
  return cluster.is_same_on_all_ranks(has_good_arguments ? "good" : "bad");
}

}  // namespace

int run_solve(const SolveArguments& arguments) {
  const Stopwatch clock;
  const net::Launch launch = net::find_launch();
  if (launch.needs_mpi() && launch.task != 0 && !arguments.alone) catch_stop_signals();
  Cluster cluster = join_ranks(launch, arguments.alone, arguments.options);
  if (!ranks_agree(cluster, true)) return cluster.finish(kExitBadInput);
  if (!arguments.alone) warn_if_apart(launch, cluster);
  const std::string job = fmt::format("{}\n{}\n{}", arguments.source.path.string(),
                                      arguments.source.options.instance, arguments.output.string());
  const bool has_one_job = cluster.is_same_on_all_ranks(job);
  if (cluster.rank() != 0) {
    const MemoryReserve reserve;
    cluster.serve(stop_requested);
    return cluster.finish(kExitSuccess);
  }
  if (!has_one_job)
    report(
        "warning: the ranks were given different instances or outputs, and only those of rank 0 count. For a "
        "solve on each, add --alone");
  // Errors are reported before finish(), because a launcher kills all ranks as soon as one has failed.
  return cluster.finish(report_failures([&] { return lead(cluster, arguments, launch, clock); }));
}

int call_off_solve() {
  Cluster cluster = join_ranks(net::find_launch(), false, {.device = Device::cpu});
  ranks_agree(cluster, false);
  return cluster.finish(kExitBadInput);
}

}  // namespace blockshop::cli

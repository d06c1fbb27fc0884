#include "cli/commands.hpp"

#include <fmt/format.h>

#include <new>
#include <stdexcept>

#include "cli/file_checks.hpp"
#include "cli/terminal.hpp"
#include "io/plans/plan_file.hpp"
#include "model/generators/taillard.hpp"
#include "model/ticks.hpp"
#include "report/gantt.hpp"

namespace blockshop::cli {
namespace {

bool holds_a_shop(const std::filesystem::path& file, const ReadOptions& options) {
  // A pipe can be read only once, and may never end.
  if (std::error_code unknown; file == "-" || std::filesystem::is_other(file, unknown)) return false;
  try {
    read_instance(file, options);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// For the commands that take an instance and then a plan.
Instance read_first_of_two(const Source& source, const std::filesystem::path& plan) {
  try {
    return read(source).instance;
  } catch (const InputError& error) {
    if (!holds_a_shop(plan, source.options)) throw;
    throw InputError(fmt::format("{}. {} holds a shop: give the instance first, and then the plan",
                                 error.what(), plan.string()));
  }
}

int fail(int status, const std::string& message) {
  report("error: " + message);
  return status;
}

}  // namespace

int report_failures(const std::function<int()>& command) {
  try {
    return command();
  } catch (const InputError& error) {
    return fail(kExitBadInput, error.what());
  } catch (const std::bad_alloc&) {
    return fail(kExitMachineFailure, "out of memory");
  } catch (const std::logic_error& error) {
    return fail(kExitMachineFailure, std::string("internal error: ") + error.what() +
                                         "\nThis is a fault in Blockshop. Please report it, with the command "
                                         "and the instance.");
  } catch (const std::exception& error) {
    return fail(kExitMachineFailure, error.what());
  }
}

InstanceFile read(const Source& source) {
  ReadOptions options = source.options;
  options.on_note = [](const std::string& note) { report("note: " + one_line(note)); };
  return read_instance_file(source.path, options);
}

PlanFile read_valid_plan(const std::filesystem::path& file, const Instance& instance, Swaps swaps) {
  PlanFile found = read_plan_file(file, instance);
  if (const auto violation = verify(instance, found.plan, swaps))
    throw InputError(fmt::format("{}: the plan is invalid: {}", file.string(), one_line(*violation)));
  return found;
}

int run_verify(const VerifyArguments& arguments) {
  const Instance instance = read_first_of_two(arguments.source, arguments.plan);
  Plan plan;
  std::optional<std::string> violation;
  try {
    PlanFile found = read_plan_file(arguments.plan, instance);
    if (found.made_without_swaps && arguments.swaps == Swaps::allowed)
      report(
          "note: the plan was made without swaps, but is checked with swaps allowed; --no-swap checks that "
          "rule too");
    plan = std::move(found.plan);
    violation = verify(instance, plan, arguments.swaps);
  } catch (const PlanMismatch& mismatch) {
    violation = mismatch.what();
  }
  if (violation) {
    print(fmt::format("invalid: {}\n", one_line(*violation)));
    return kExitInvalidPlan;
  }
  print(fmt::format("valid{}, makespan {}\n", arguments.swaps == Swaps::allowed ? "" : " without swaps",
                    format_time(plan.makespan(), instance.decimals())));
  return kExitSuccess;
}

int run_gantt(const GanttArguments& arguments) {
  require_gantt_extension(arguments.output);
  require_safe_output({"--output", arguments.output},
                      {{"the instance", arguments.source.path}, {"the plan", arguments.plan}});
  const Instance instance = read_first_of_two(arguments.source, arguments.plan);
  write_gantt(arguments.output, instance, read_valid_plan(arguments.plan, instance, Swaps::allowed).plan);
  return kExitSuccess;
}

int run_generate(const GenerateArguments& arguments) {
  if (arguments.name.empty() && (arguments.jobs == 0 || arguments.machines == 0))
    throw InputError(
        fmt::format("generate needs a name from {}, or both --jobs and --machines", kTaillardNames));
  print(to_or_library(arguments.name.empty()
                          ? generate(arguments.pattern, arguments.jobs, arguments.machines, arguments.seed)
                          : generate(arguments.name)));
  return kExitSuccess;
}

}  // namespace blockshop::cli

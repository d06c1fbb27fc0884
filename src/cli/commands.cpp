#include "cli/commands.hpp"

#include <fmt/format.h>

#include <new>
#include <stdexcept>

#include "cli/display/shop_text.hpp"
#include "cli/file_checks.hpp"
#include "cli/given_plan.hpp"
#include "cli/terminal.hpp"
#include "generators/taillard.hpp"
#include "model/shop/objective.hpp"
#include "model/shop/ticks.hpp"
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

/// Reads the instance of a command that also takes a plan, and notices if the two were given in reverse.
Instance read_first_of_two(const Source& source, const std::filesystem::path& plan,
                           std::optional<Objective> objective) {
  try {
    return read(source, objective.value_or(Objective::makespan)).instance;
  } catch (const InputError& error) {
    if (!holds_a_shop(plan, source.options)) throw;
    throw InputError(fmt::format("{}. {} holds a shop: give the instance first, and then the plan",
                                 error.what(), plan.string()));
  }
}

bool waits_between_machines(const Instance& instance, const Plan& plan) {
  const Timing* timing = plan.operations.data();
  for (const Job& job : instance.jobs())
    for (std::size_t step = 0; step < job.steps.size(); ++step, ++timing)
      if (step + 1 < job.steps.size() && timing[0].leave < timing[1].start) return true;
  return false;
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

InstanceFile read(const Source& source, Objective objective) {
  ReadOptions options = source.options;
  options.on_note = report_note;
  options.objective = objective;
  return read_instance_file(source.path, options);
}

int run_verify(const VerifyArguments& arguments) {
  Instance instance = read_first_of_two(arguments.source, arguments.plan, arguments.objective);
  PlanFile found;
  std::optional<std::string> violation;
  try {
    found = read_given_plan(arguments.plan, instance);
    if (found.made_without_swaps && arguments.swaps == Swaps::allowed)
      report_note(
          "the plan was made without swaps, but is checked with swaps allowed; --no-swap checks that rule "
          "too");
    violation = verify(instance, found.plan, arguments.swaps);
    if (violation && !has_buffers(instance.shop()) && waits_between_machines(instance, found.plan))
      report_note("the shop has no buffers; if the plan was made with --buffer, give that here too");
  } catch (const PlanMismatch& mismatch) {
    violation = mismatch.what();
  }
  if (violation) {
    print(fmt::format("invalid: {}\n", one_line(*violation)));
    return kExitInvalidPlan;
  }
  std::string values = "makespan " + format_time(found.plan.makespan(), instance.decimals());
  if (const Objective objective =
          arguments.objective.value_or(found.facts.objective.value_or(Objective::makespan));
      objective != Objective::makespan)
    values += fmt::format(
        ", {} {}", name_of(objective),
        format_time(value_of(instance, found.plan, objective), value_decimals(instance, objective)));
  print(fmt::format("valid{}, {}\n", arguments.swaps == Swaps::allowed ? "" : " without swaps", values));
  return kExitSuccess;
}

int run_gantt(const GanttArguments& arguments) {
  require_gantt_extension(arguments.output);
  require_safe_output({"--output", arguments.output},
                      {{"the instance", arguments.source.path}, {"the plan", arguments.plan}});
  Instance instance = read_first_of_two(arguments.source, arguments.plan, arguments.objective);
  PlanFile found = read_valid_plan(arguments.plan, instance, Swaps::allowed);
  if (arguments.objective && arguments.objective != found.facts.objective)
    found.facts = {.objective = arguments.objective, .swaps = found.facts.swaps};
  write_report(arguments.output, instance, found.plan, found.facts);
  return kExitSuccess;
}

int run_template(const TemplateArguments& arguments) {
  const std::string name = arguments.file.string();
  // An existing file may hold the user's own shop.
  if (std::error_code unknown; exists(arguments.file, unknown))
    throw InputError(name + " is there already; name a new file, or remove it first");
  require_safe_output({"the template", arguments.file}, {});
  write_template(arguments.file);
  print(fmt::format("Wrote {}. Put your shop in its sheets, and delete those that you do not need.\n",
                    one_line(name)));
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

#include "cli/commands.hpp"

#include <fmt/core.h>

#include "cli/file_checks.hpp"
#include "cli/terminal.hpp"
#include "gantt/gantt.hpp"
#include "io/plan_file.hpp"
#include "model/ticks.hpp"

namespace blockshop::cli {

InstanceFile read(const Source& source) {
  ReadOptions options = source.options;
  options.on_note = [](const std::string& note) { report("note: " + one_line(note)); };
  return read_instance_file(source.path, options);
}

Plan read_valid_plan(const std::filesystem::path& file, const Instance& instance, Swaps swaps) {
  Plan plan = read_plan(file, instance);
  if (const auto violation = verify(instance, plan, swaps))
    throw InputError(fmt::format("{}: the plan is invalid: {}", file.string(), one_line(*violation)));
  return plan;
}

int run_verify(const VerifyArguments& arguments) {
  const Instance instance = read(arguments.source).instance;
  Plan plan;
  std::optional<std::string> violation;
  try {
    plan = read_plan(arguments.plan, instance);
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
  const Instance instance = read(arguments.source).instance;
  write_gantt(arguments.output, instance, read_valid_plan(arguments.plan, instance, Swaps::allowed));
  return kExitSuccess;
}

int run_generate(const GenerateArguments& arguments) {
  if (arguments.name.empty() && (arguments.jobs == 0 || arguments.machines == 0))
    throw InputError("generate needs a name from ta01 to ta80, or both --jobs and --machines");
  print(to_or_library(arguments.name.empty() ? generate(arguments.jobs, arguments.machines, arguments.seed)
                                             : generate(arguments.name)));
  return kExitSuccess;
}

}  // namespace blockshop::cli

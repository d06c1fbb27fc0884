// The only file that includes CLI11, which is slow to compile.
#include "cli/arguments.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <limits>
#include <memory>

#include "cli/commands.hpp"
#include "cli/flag_values.hpp"
#include "cli/read_flags.hpp"
#include "cli/terminal.hpp"
#include "generators/taillard.hpp"
#include "model/shop/limits.hpp"
#include "model/shop/objective.hpp"

namespace blockshop::cli {
namespace {

constexpr int kMostThreads = 1024;
constexpr std::uint64_t kAnyNumber = std::numeric_limits<std::uint64_t>::max();

using Setter = std::function<void(const std::string&)>;

CLI::Option* add_value(CLI::App& command, const std::string& flag, const std::string& value_name,
                       const std::string& help, const Setter& set) {
  const Setter set_unless_empty = [flag, set](const std::string& text) {
    if (text.empty()) throw InputError(flag + " needs a value, but it is empty");
    set(text);
  };
  return command.add_option_function<std::string>(flag, set_unless_empty, help)->type_name(value_name);
}

template <typename Text>
CLI::Option* add_text(CLI::App& command, const std::string& flag, const std::string& value_name, Text& value,
                      const std::string& help) {
  return add_value(command, flag, value_name, help, [&value](const std::string& text) { value = text; });
}

template <typename Number>
CLI::Option* add_number(CLI::App& command, const std::string& flag, Number& value, std::uint64_t least,
                        std::uint64_t most, const std::string& help) {
  return add_value(command, flag, "N", help, [=, &value](const std::string& text) {
    value = static_cast<Number>(parse_whole_number(flag, text, least, most));
  });
}

template <typename Enum, typename Target>
CLI::Option* add_choice(CLI::App& command, const std::string& flag, Target& value,
                        const std::vector<std::pair<std::string, Enum>>& choices, const std::string& help) {
  std::string names;
  for (const auto& choice : choices) names += (names.empty() ? "" : "|") + choice.first;
  return add_value(command, flag, names, help, [=, &value](const std::string& text) {
    const auto choice =
        std::find_if(choices.begin(), choices.end(), [&](const auto& pair) { return pair.first == text; });
    if (choice == choices.end()) throw InputError(fmt::format("{} needs {}, not '{}'", flag, names, text));
    value = choice->second;
  });
}

CLI::Option* add_switch(CLI::App& command, const std::string& flag, const std::string& help,
                        const std::function<void()>& set) {
  return command.add_flag_callback(flag, set, help)->disable_flag_override();
}

void add_no_swap(CLI::App& command, Swaps& swaps) {
  add_switch(command, "--no-swap", "Jobs may not exchange machines at one instant",
             [&swaps] { swaps = Swaps::forbidden; });
}

template <typename Target>
void add_objective(CLI::App& command, Target& objective, const std::string& help) {
  std::vector<std::pair<std::string, Objective>> choices;
  for (const Objective choice : {Objective::makespan, Objective::tardiness, Objective::flow_time})
    choices.emplace_back(name_of(choice), choice);
  add_choice(command, "--objective", objective, choices, help);
}

void add_device(CLI::App& command, Device& device, const std::string& help) {
  add_choice<Device>(command, "--device", device,
                     {{"auto", Device::automatic}, {"cpu", Device::cpu}, {"cuda", Device::cuda}}, help);
}

void add_instance(CLI::App& command, Source& source) {
  add_text(command, "INSTANCE", "", source.path,
           fmt::format("A file, a folder of tables, - for standard input, {}", kTaillardNames))
      ->required();
}

void add_plan(CLI::App& command, std::filesystem::path& plan) {
  add_text(command, "PLAN", "", plan, "A plan, as .json, .csv or .xlsx")->required();
}

void add_read_options(CLI::App& command, ReadOptions& options) {
  for (const ReadFlag& flag : read_flags(options)) {
    CLI::Option* option = nullptr;
    if (flag.value_name.empty()) {
      option = add_switch(command, flag.name, flag.help, [set = flag.set] { set({}); });
    } else {
      option = add_value(command, flag.name, flag.value_name, flag.help, flag.set);
    }
    if (flag.repeats) option->trigger_on_parse();
    option->group(flag.group == ReadFlag::Group::shop
                      ? "The shop's rules and calendar"
                      : "Reading the instance (needed only when a message asks for them)");
  }
}

void declare(CLI::App& command, SolveArguments& arguments) {
  Options& options = arguments.options;
  add_instance(command, arguments.source);
  add_value(command, "--time-limit", "S", "Wall seconds (default 60), or none to run to the proof",
            [&options](const std::string& text) {
              options.time_limit.reset();
              if (text != "none") options.time_limit = parse_seconds("--time-limit", text, Zero::allowed);
            });
  add_objective(command, options.objective, "What to minimise (default makespan)");
  add_no_swap(command, options.swaps);
  add_text(command, "--output", "FILE", arguments.output, "The plan, as .json, .csv or .xlsx; kept current");
  add_text(command, "--gantt", "FILE", arguments.gantt, "The chart, as .html or .svg");
  add_switch(command, "--json", "Print the result as JSON", [&arguments] { arguments.json = true; });
  CLI::Option* start = add_text(command, "--start-from", "PLAN", arguments.start_from,
                                "A plan to improve, or with --now to replan from");
  add_text(command, "--now", "T|DATE", arguments.now,
           "Keep what that plan does before this time; the shop may have changed")
      ->needs(start);
  CLI::Option* checkpoint = add_text(command, "--checkpoint", "FILE", options.checkpoint,
                                     "Save the search there, and resume from it if it exists");
  add_value(command, "--checkpoint-every", "S", "Seconds between checkpoints (default 60)",
            [&options](const std::string& text) {
              options.checkpoint_every = parse_seconds("--checkpoint-every", text, Zero::refused);
            })
      ->needs(checkpoint);
  add_number(command, "--node-limit", options.node_limit, 0, kAnyNumber, "Stop after this many nodes");
  add_number(command, "--threads", options.threads, 1, kMostThreads,
             "Per rank (default: its share of cores)");
  add_switch(command, "--alone", "Under mpirun or srun, do not join the other tasks",
             [&arguments] { arguments.alone = true; });
  add_number(command, "--seed", options.seed, 0, kAnyNumber, "Varies the search (default 0)");
  add_device(command, options.device, "Where nodes are bounded (default auto: cores and GPUs)");
  add_choice<Scheme>(command, "--scheme", options.scheme,
                     {{"pesb", Scheme::pesb}, {"peb", Scheme::peb}, {"sequential", Scheme::sequential}},
                     "How nodes are bounded (default pesb)");
  add_read_options(command, arguments.source.options);
}

void declare(CLI::App& command, VerifyArguments& arguments) {
  add_instance(command, arguments.source);
  add_plan(command, arguments.plan);
  add_no_swap(command, arguments.swaps);
  add_objective(command, arguments.objective, "The value to show (default: that of the plan)");
  add_read_options(command, arguments.source.options);
}

void declare(CLI::App& command, InfoArguments& arguments) {
  add_instance(command, arguments.source);
  add_switch(command, "--json", "Print it as JSON", [&arguments] { arguments.json = true; });
  add_read_options(command, arguments.source.options);
}

void declare(CLI::App& command, GanttArguments& arguments) {
  add_instance(command, arguments.source);
  add_plan(command, arguments.plan);
  add_text(command, "--output", "FILE", arguments.output, "The chart, as .html or .svg")->required();
  add_objective(command, arguments.objective, "The value to show (default: that of the plan)");
  add_read_options(command, arguments.source.options);
}

void declare(CLI::App& command, GenerateArguments& arguments) {
  CLI::Option* name = add_text(command, "NAME", "", arguments.name, std::string(kTaillardNames));
  add_number(command, "--jobs", arguments.jobs, 1, kMaxOperations, "Jobs of a random shop")->excludes(name);
  add_number(command, "--machines", arguments.machines, 1, kMaxMachines, "Its machines")->excludes(name);
  add_choice<Pattern>(command, "--pattern", arguments.pattern, {kPatterns.begin(), kPatterns.end()},
                      "Its routes (default random)")
      ->excludes(name);
  add_number(command, "--seed", arguments.seed, 0, kAnyNumber, "Its seed (default 0)")->excludes(name);
}

void declare(CLI::App& command, TemplateArguments& arguments) {
  add_text(command, "FILE", "", arguments.file, "A new workbook, as .xlsx")->required();
}

void declare(CLI::App& command, SelftestArguments& arguments) {
  add_device(command, arguments.device, "cpu leaves GPUs out; cuda fails if there is none (default auto)");
  add_switch(command, "--json", "Print one report as JSON", [&arguments] { arguments.json = true; });
}

/// Declares a command, which puts itself into `chosen` if the user names it.
template <typename Arguments>
void add_command(CLI::App& app, Invocation& chosen, const std::string& name, int (*run)(const Arguments&),
                 const std::string& help) {
  const auto arguments = std::make_shared<Arguments>();
  CLI::App& command = *app.add_subcommand(name, help);
  declare(command, *arguments);
  command.callback([=, &chosen] { chosen = [=] { return run(*arguments); }; });
}

Invocation printing(const std::string& text) {
  return [text] {
    print(text);
    return kExitSuccess;
  };
}

std::string usage_error(const CLI::App& app, const CLI::ParseError& error) {
  const std::vector<CLI::App*> commands = app.get_subcommands();
  if (!commands.empty())
    return fmt::format("{}\nSee: blockshop {} --help", error.what(), commands.front()->get_name());
  const std::vector<std::string> unknown = app.remaining();
  return fmt::format("{}\n\n{}",
                     unknown.empty() ? "a command is needed" : "'" + unknown.front() + "' is not a command",
                     app.help());
}

}  // namespace

Invocation parse_arguments(int argc, const char* const* argv) {
  CLI::App app("Schedules a job shop with few or no buffers.", "blockshop");
  app.set_version_flag("--version", "blockshop " BLOCKSHOP_VERSION "\n", "Print the version and exit");
  app.require_subcommand(1);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.group("Commands");
  // The last value wins, so that a script can append to its defaults.
  app.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);

  Invocation chosen;
  add_command(app, chosen, "solve", run_solve, "Find the best plan, and prove it if time allows");
  add_command(app, chosen, "verify", run_verify, "Check a plan against the rules");
  add_command(app, chosen, "info", run_info, "Show what was read from a file");
  add_command(app, chosen, "gantt", run_gantt, "Draw a plan as a chart");
  add_command(app, chosen, "template", run_template, "Write a small workbook to fill in with your shop");
  add_command(app, chosen, "generate", run_generate, "Print one of Taillard's shops, or a random one");
  add_command(app, chosen, "selftest", run_selftest, "Check and time this machine's cores and GPUs");

  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    return printing(app.help());
  } catch (const CLI::CallForVersion& version) {
    return printing(version.what());
  } catch (const CLI::ParseError& error) {
    throw InputError(usage_error(app, error));
  }
  return chosen;
}

}  // namespace blockshop::cli

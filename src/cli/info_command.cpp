#include <fmt/format.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "io/plans/plan_file.hpp"
#include "model/ticks.hpp"

namespace blockshop::cli {
namespace {

constexpr std::size_t kMostListed = 8;

struct Totals {
  Time total_time = 0;
  Time max_machine_load = 0;
  Time max_job_length = 0;
  int zero_durations = 0;
};

Totals add_up(const Instance& instance) {
  Totals totals;
  std::vector<Time> loads(instance.machines().size());
  for (const Job& job : instance.jobs()) {
    Time length = 0;
    for (const Step& step : job.steps) {
      length += step.duration;
      loads[step.machine] += step.duration;
      totals.zero_durations += step.duration == 0;
    }
    totals.total_time += length;
    totals.max_job_length = std::max(totals.max_job_length, length);
  }
  totals.max_machine_load = *std::max_element(loads.begin(), loads.end());
  return totals;
}

/// The first few of the items, as `show` spells them.
template <typename Item>
std::string list_some(const std::vector<Item>& items, std::string_view separator, const auto& show) {
  std::string text;
  for (std::size_t index = 0; index < items.size() && index <= kMostListed; ++index) {
    if (index > 0) text += separator;
    text += index < kMostListed ? one_line(show(items[index])) : "...";
  }
  return text;
}

void print_json(const InstanceFile& file, const Totals& totals) {
  const Instance& instance = file.instance;
  const auto time = [&](Time ticks) { return format_time(ticks, instance.decimals()); };
  print(
      fmt::format(R"({{"name": {}, "file_format": {}, "jobs": {}, "machines": {}, "operations": {}, )"
                  R"("total_time": {}, "max_machine_load": {}, "max_job_length": {}, "zero_durations": {}}})"
                  "\n",
                  json_string(instance.name()), json_string(file.format), instance.jobs().size(),
                  instance.machines().size(), instance.operations(), time(totals.total_time),
                  time(totals.max_machine_load), time(totals.max_job_length), totals.zero_durations));
}

void print_text(const InstanceFile& file, const Totals& totals) {
  const Instance& instance = file.instance;
  const auto time = [&](Time ticks) { return format_time(ticks, instance.decimals()); };
  const auto line = [](std::string_view name, const auto& value) {
    print(fmt::format("{:<18}{}\n", name, value));
  };
  if (!instance.name().empty()) line("Name", one_line(instance.name()));
  line("File format", file.format);
  line("Jobs", fmt::format("{} ({})", instance.jobs().size(),
                           list_some(instance.jobs(), ", ", [](const Job& job) { return job.label; })));
  line("Machines",
       fmt::format("{} ({})", instance.machines().size(),
                   list_some(instance.machines(), ", ", [](const std::string& label) { return label; })));
  line("Operations", instance.operations());
  if (totals.zero_durations > 0) line("Zero durations", totals.zero_durations);
  line("Total time", time(totals.total_time));
  line("Max machine load", time(totals.max_machine_load));
  line("Max job length", time(totals.max_job_length));
  // One route shows at a glance whether steps, machines and durations were told apart.
  const Job& first = instance.jobs().front();
  line("First job", one_line(first.label) + ": " + list_some(first.steps, ", then ", [&](const Step& step) {
                      return fmt::format("machine {} for {}", instance.machines()[step.machine],
                                         time(step.duration));
                    }));
}

}  // namespace

int run_info(const InfoArguments& arguments) {
  const InstanceFile file = read(arguments.source);
  (arguments.json ? print_json : print_text)(file, add_up(file.instance));
  return kExitSuccess;
}

}  // namespace blockshop::cli

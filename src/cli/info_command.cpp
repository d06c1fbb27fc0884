#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/display/shop_text.hpp"
#include "io/plans/plan_file.hpp"
#include "model/calendar/dates.hpp"
#include "model/shop/fields.hpp"
#include "model/shop/ticks.hpp"

namespace blockshop::cli {
namespace {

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
      Option shortest = step.option(0);
      for (const Option& option : step.alternatives)
        if (option.duration < shortest.duration) shortest = option;
      length += shortest.duration;
      loads[shortest.machine] += shortest.duration;
      totals.zero_durations += shortest.duration == 0;
    }
    totals.total_time += length;
    totals.max_job_length = std::max(totals.max_job_length, length);
  }
  totals.max_machine_load = *std::max_element(loads.begin(), loads.end());
  return totals;
}

std::string json_list(const auto& texts) {
  std::string items;
  for (const auto& text : texts) items += (items.empty() ? "" : ", ") + json_string(text);
  return "[" + items + "]";
}

std::string describe_step(const Instance& instance, const Step& step) {
  std::vector<Option> options{step.option(0)};
  options.insert(options.end(), step.alternatives.begin(), step.alternatives.end());
  return "machine " + list_some(options, " or ", [&](const Option& option) {
           return instance.machines()[option.machine] + " for " +
                  format_time(option.duration, instance.decimals());
         });
}

std::string describe_calendar(const Calendar& calendar) {
  return fmt::format(
      "from {}, {}, {}", readable_date(calendar.start),
      calendar.shifts.empty() ? "round the clock" : counted(calendar.shifts.size(), "shift") + " a week",
      counted(calendar.holidays.size(), "holiday"));
}

void print_json(const InstanceFile& file, const Totals& totals) {
  const Shop& shop = file.instance.shop();
  const auto time = [&](Time ticks) { return format_time(ticks, shop.decimals); };
  std::string more = ", \"rules\": " + json_list(rules_in_use(shop));
  if (shop.time_unit != TimeUnit::unknown) more += ", \"time_unit\": " + json_string(name_of(shop.time_unit));
  if (shop.calendar) more += ", \"start\": " + json_string(format_date(shop.calendar->start));
  if (!file.columns.empty()) more += ", \"columns\": " + json_list(file.columns);
  print(fmt::format(
      R"({{"name": {}, "file_format": {}, "jobs": {}, "machines": {}, "operations": {}, )"
      R"("total_time": {}, "max_machine_load": {}, "max_job_length": {}, "zero_durations": {}{}}})"
      "\n",
      json_string(shop.name), json_string(file.format), shop.jobs.size(), shop.machines.size(),
      file.instance.operations(), time(totals.total_time), time(totals.max_machine_load),
      time(totals.max_job_length), totals.zero_durations, more));
}

void print_text(const InstanceFile& file, const Totals& totals) {
  const Instance& instance = file.instance;
  const Shop& shop = instance.shop();
  const auto time = [&](Time ticks) { return format_time(ticks, shop.decimals); };
  const auto line = [](std::string_view name, const auto& value) {
    print(fmt::format("{:<18}{}\n", name, value));
  };
  if (!shop.name.empty()) line("Name", one_line(shop.name));
  line("File format", file.format);
  for (const std::string& table : file.columns)
    line(&table == file.columns.data() ? "Columns" : "", one_line(table));
  line("Jobs", fmt::format("{} ({})", shop.jobs.size(),
                           list_some(shop.jobs, ", ", [](const Job& job) { return job.label; })));
  line("Machines",
       fmt::format(
           "{} ({})", shop.machines.size(), list_some(shop.machines, ", ", [](const Machine& machine) {
             return machine.count == 1 ? machine.label : fmt::format("{} x {}", machine.count, machine.label);
           })));
  line("Operations", instance.operations());
  if (totals.zero_durations > 0) line("Zero durations", totals.zero_durations);
  line("Total time", time(totals.total_time));
  line("Max machine load", time(totals.max_machine_load));
  line("Max job length", time(totals.max_job_length));
  if (shop.time_unit != TimeUnit::unknown) line("Time unit", name_of(shop.time_unit));
  if (shop.calendar) line("Calendar", describe_calendar(*shop.calendar));
  if (const auto rules = rules_in_use(shop); !rules.empty())
    line("Rules", fmt::to_string(fmt::join(rules, ", ")));
  line("Buffers", describe_buffers(shop));
  // One route shows at a glance whether steps, machines and durations were told apart.
  const Job& first = shop.jobs.front();
  line("First job", one_line(first.label) + ": " + list_some(first.steps, ", then ", [&](const Step& step) {
                      return describe_step(instance, step);
                    }));
}

}  // namespace

int run_info(const InfoArguments& arguments) {
  const InstanceFile file = read(arguments.source);
  (arguments.json ? print_json : print_text)(file, add_up(file.instance));
  return kExitSuccess;
}

}  // namespace blockshop::cli

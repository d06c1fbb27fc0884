#include "cli/read_flags.hpp"

namespace blockshop::cli {
namespace {

ReadFlag flag(const char* name, const char* value_name, std::string& value, const char* help) {
  return {name, value_name, help, [&value](const std::string& text) { value = text; }};
}

ReadFlag flag(const char* name, const char* value_name, std::vector<std::string>& values, const char* help) {
  return {name, value_name, help, [&values](const std::string& text) { values.push_back(text); }, true};
}

ReadFlag flag(const char* name, bool& value, const char* help) {
  return {name, "", help, [&value](const std::string&) { value = true; }};
}

}  // namespace

std::vector<ReadFlag> read_flags(ReadOptions& options) {
  std::vector<ReadFlag> flags{
      flag("--buffer", "N|unlimited", options.buffer,
           "Places before each machine that states none (default 0)"),
      flag("--ignore", "NAME,...", options.ignore, "Leave fields out: due, setup, down and so on"),
      flag("--ignore-dates", options.ignore_dates, "The same as --ignore release,due,deadline"),
      flag("--start", "DATE", options.start, "Time 0, as \"2027-01-04 06:00\" (default: the first release)"),
      flag("--time-unit", "s|min|h|d", options.time_unit, "Of the durations, if the file does not say"),
      flag("--shift", "SHIFT", options.shifts, "As \"Mon-Fri 06:00-14:00\"; may be repeated"),
      flag("--holiday", "DAY", options.holidays, "As 2027-01-06; may be repeated"),
  };
  for (ReadFlag& rule : flags) rule.group = ReadFlag::Group::shop;
  flags.insert(
      flags.end(),
      {
          flag("--instance", "NAME", options.instance,
               "One of several instances or sheets, by name or by position from 1"),
          flag("--format", "NAME", options.format,
               "For bare numbers: or-library, taillard, fjsplib, flow-by-machine or flow-by-job"),
          flag("--encoding", "NAME", options.encoding, "For text that is not Unicode: windows-1250, say"),
          flag("--decimal-mark", ".|,", options.decimal_mark, "For numbers such as 1,250"),
          flag("--date-order", "dmy|mdy", options.date_order, "For dates such as 03/04/2027"),
          flag("--quantity", "lot|pieces|ignore", options.quantity, "What an order's quantity means"),
          flag("--job-column", "NAME", options.job_column, "By heading or by position from 1"),
          flag("--step-column", "NAME", options.step_column, "Likewise; none takes the rows' order"),
          flag("--machine-column", "NAME", options.machine_column, "Likewise"),
          flag("--duration-column", "NAME", options.duration_column, "Likewise"),
      });
  return flags;
}

}  // namespace blockshop::cli

#include "cli/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "cli/figures.hpp"
#include "cli/terminal.hpp"
#include "model/ticks.hpp"

namespace blockshop::cli {
namespace {

std::string_view status(const Result& result) {
  if (result.optimal()) return "optimal";
  switch (result.stopped_by) {
    case StoppedBy::time_limit:
      return "feasible (stopped at the time limit)";
    case StoppedBy::node_limit:
      return "feasible (stopped at the node limit)";
    default:
      return "feasible (interrupted)";
  }
}

std::size_t characters(std::string_view utf8) {
  return std::count_if(utf8.begin(), utf8.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
}

}  // namespace

std::string describe_run(const Instance& instance, const Options& options) {
  return fmt::format("{}{}{}, {}, {}; {}; {}", one_line(instance.name()), instance.name().empty() ? "" : ": ",
                     counted(instance.jobs().size(), "job"), counted(instance.machines().size(), "machine"),
                     counted(instance.operations(), "operation"),
                     options.swaps == Swaps::allowed ? "swaps allowed" : "no swaps",
                     options.time_limit ? fmt::format("time limit {} s", *options.time_limit)
                                        : std::string("no time limit"));
}

std::string summarize(const Instance& instance, const Result& result) {
  return fmt::format(
      "Status       {}\n"
      "Makespan     {}\n"
      "Lower bound  {}\n"
      "Gap          {}\n"
      "Nodes        {}{}\n"
      "Time         {:.2f} s\n",
      status(result), format_time(result.makespan, instance.decimals()),
      format_time(result.lower_bound, instance.decimals()), format_gap(result.makespan, result.lower_bound),
      result.nodes, result.gpu_nodes > 0 ? fmt::format(" ({} on GPUs)", result.gpu_nodes) : "",
      result.seconds);
}

std::string tabulate(const Instance& instance, const Plan& plan) {
  using Row = std::array<std::string, 6>;
  std::vector<Row> rows = {{"Job", "Step", "Machine", "Start", "End", "Leave"}};
  const auto time = [&](Time ticks) { return format_time(ticks, instance.decimals()); };
  const Timing* timing = plan.operations.data();
  for (const Job& job : instance.jobs())
    for (std::size_t step = 0; step < job.steps.size(); ++step, ++timing)
      rows.push_back({one_line(job.label), std::to_string(step),
                      one_line(instance.machines()[job.steps[step].machine]), time(timing->start),
                      time(timing->end), time(timing->leave)});

  std::array<std::size_t, 6> widths{};
  for (const Row& row : rows)
    for (std::size_t column = 0; column < row.size(); ++column)
      widths[column] = std::max(widths[column], characters(row[column]));
  std::string text;
  for (const Row& row : rows)
    text +=
        fmt::format("{:<{}}  {:>{}}  {:<{}}  {:>{}}  {:>{}}  {:>{}}\n", row[0], widths[0], row[1], widths[1],
                    row[2], widths[2], row[3], widths[3], row[4], widths[4], row[5], widths[5]);
  return text;
}

}  // namespace blockshop::cli

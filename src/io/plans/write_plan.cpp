#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/plans/plan_file.hpp"
#include "io/text/text.hpp"
#include "model/ticks.hpp"
#include "support/atomic_file.hpp"

namespace blockshop {
namespace {

using io::lower_case;

const char* name_of(StoppedBy reason) {
  constexpr std::array kNames = {"proof", "time_limit", "node_limit", "interrupt"};
  return kNames.at(static_cast<std::size_t>(reason));
}

/// Such as "Mar-1" or "june 2".
bool looks_like_a_date(const std::string& lower) {
  constexpr std::array<std::string_view, 12> kMonths = {"january",   "february", "march",    "april",
                                                        "may",       "june",     "july",     "august",
                                                        "september", "october",  "november", "december"};
  const std::size_t letters = lower.find_first_of("0123456789-/., ");
  if (letters == std::string::npos || letters < 3) return false;
  return std::ranges::any_of(kMonths,
                             [&](auto month) { return month.starts_with(lower.substr(0, letters)); });
}

bool spreadsheet_would_alter(const std::string& label) {
  if (label.empty()) return false;
  // Spreadsheets keep 15 digits, but show and save more than 11 with an exponent.
  if (label.find_first_not_of("0123456789") == std::string::npos)
    return label.size() > 11 || (label.size() > 1 && label[0] == '0');
  if (std::string_view("=+-@\t\r\n '#$(.,0123456789").find(label[0]) != std::string::npos) return true;
  const std::string lower = lower_case(label);
  return lower == "true" || lower == "false" || looks_like_a_date(lower);
}

std::string csv_label(const std::string& label) {
  std::string text = spreadsheet_text(label);
  if (text.find_first_of("\",;|\t\r\n") == std::string::npos && !text.ends_with(' ')) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

bool has_turns(const Plan& plan) { return plan.turns.size() == plan.operations.size(); }

/// Calls write(job, step, machine, start, end, leave, turn) per operation, with labels passed through
/// `quote`. The turn is empty, or has `before_turn` in front.
template <class Quote, class Write>
void for_each_row(const Instance& instance, const Plan& plan, Quote quote, std::string_view before_turn,
                  Write write) {
  if (std::ssize(plan.operations) != instance.operations())
    throw InputError(fmt::format("the plan has {} operations, but the instance has {}",
                                 plan.operations.size(), instance.operations()));
  std::vector<std::string> machines;
  machines.reserve(instance.machines().size());
  for (const std::string& label : instance.machines()) machines.push_back(quote(label));
  const auto show = [&](Time time) { return format_time(time, instance.decimals()); };
  const auto turn = [&](const Timing* timing) {
    return has_turns(plan) ? fmt::format("{}{}", before_turn, plan.turns[timing - plan.operations.data()])
                           : "";
  };
  const Timing* timing = plan.operations.data();
  for (const Job& job : instance.jobs()) {
    const std::string label = quote(job.label);
    for (std::size_t step = 0; step < job.steps.size(); ++step, ++timing)
      write(label, step, machines[job.steps[step].machine], show(timing->start), show(timing->end),
            show(timing->leave), turn(timing));
  }
}

}  // namespace

std::string spreadsheet_text(const std::string& label) {
  return spreadsheet_would_alter(label) ? "'" + label : label;
}

std::string json_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') quoted += '\\';
    if (static_cast<unsigned char>(letter) < ' ')
      quoted += fmt::format("\\u{:04x}", static_cast<int>(letter));
    else
      quoted += letter;
  }
  return quoted + '"';
}

std::string result_json(const Instance& instance, const Result& result) {
  std::string text = fmt::format(
      "{{\"format\": {}, \"status\": \"{}\", \"stopped_by\": \"{}\", \"swaps\": {},\n"
      " \"makespan\": {}, \"lower_bound\": {}, \"nodes\": {}, \"gpu_nodes\": {}, \"seconds\": {:.3f},\n"
      " \"operations\": [",
      kPlanFormat, result.optimal() ? "optimal" : "feasible", name_of(result.stopped_by),
      result.swaps == Swaps::allowed, format_time(result.makespan, instance.decimals()),
      format_time(result.lower_bound, instance.decimals()), result.nodes, result.gpu_nodes, result.seconds);
  for_each_row(instance, result.plan, json_string, ", \"turn\": ", [&](const auto&... fields) {
    text += fmt::format(
        "\n  {{\"job\": {}, \"step\": {}, \"machine\": {}, \"start\": {}, \"end\": {}, "
        "\"leave\": {}{}}},",
        fields...);
  });
  text.pop_back();
  return text += "]}\n";
}

std::string plan_csv(const Instance& instance, const Plan& plan) {
  std::string text = fmt::format("job,step,machine,start,end,leave{}\n", has_turns(plan) ? ",turn" : "");
  for_each_row(instance, plan, csv_label, ",",
               [&](const auto&... fields) { text += fmt::format("{},{},{},{},{},{}{}\n", fields...); });
  // Without the mark, Excel reads UTF-8 as a legacy code page.
  if (std::ranges::any_of(text, [](unsigned char byte) { return byte >= 0x80; }))
    text.insert(0, "\xEF\xBB\xBF");
  return text;
}

void require_plan_extension(const std::filesystem::path& file) {
  const std::string extension = lower_case(file.extension().string());
  if (extension != ".json" && extension != ".csv")
    throw InputError(fmt::format("{}: a plan's file name must end in .json or .csv", file.string()));
}

void write_plan(const std::filesystem::path& file, const Instance& instance, const Result& result) {
  require_plan_extension(file);
  write_atomically(file, lower_case(file.extension().string()) == ".csv" ? plan_csv(instance, result.plan)
                                                                         : result_json(instance, result));
}

}  // namespace blockshop

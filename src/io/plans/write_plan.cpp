#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "analysis/placements.hpp"
#include "io/plans/plan_file.hpp"
#include "io/text/text.hpp"
#include "model/calendar/working_time.hpp"
#include "model/shop/objective.hpp"
#include "model/shop/ticks.hpp"
#include "support/atomic_file.hpp"

namespace blockshop {
namespace {

using io::lower_case;

const char* name_of(StoppedBy reason) {
  constexpr std::array kNames = {"proof", "time_limit", "node_limit", "interrupt"};
  return kNames.at(static_cast<std::size_t>(reason));
}

/// Whether a spreadsheet would take the text for a date, as it does "mar-1" or "june 2".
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

enum class Notation { json, csv };

/// The fields of an operation, in the order in which they are written. The first six are in every plan.
enum PlanField {
  kJob,
  kStep,
  kMachine,
  kStartTime,
  kEndTime,
  kLeaveTime,
  kUnit,
  kStartAt,
  kEndAt,
  kLeaveAt,
  kTurn
};
constexpr std::array<std::string_view, 11> kFieldNames = {
    "job", "step", "machine", "start", "end", "leave", "unit", "start_at", "end_at", "leave_at", "turn"};

/// An operation's values by PlanField, ready to be written. One that it lacks is empty.
using FieldValues = std::array<std::string, kFieldNames.size()>;

bool has_turns(const Plan& plan) { return plan.turns.size() == plan.operations.size(); }

std::vector<PlanField> fields_of(const Instance& instance, const Plan& plan) {
  std::vector<PlanField> fields{kJob, kStep, kMachine, kStartTime, kEndTime, kLeaveTime};
  if (std::ranges::any_of(instance.shop().machines, [](const Machine& machine) { return machine.count > 1; }))
    fields.push_back(kUnit);
  if (instance.shop().calendar) fields.insert(fields.end(), {kStartAt, kEndAt, kLeaveAt});
  if (has_turns(plan)) fields.push_back(kTurn);
  return fields;
}

void for_each_operation(const Instance& instance, const Plan& plan, Notation notation,
                        const std::function<void(const FieldValues&)>& write) {
  require_complete(instance, plan);
  const auto label = [&](const std::string& text) {
    return notation == Notation::json ? json_string(text) : csv_label(text);
  };
  const auto time = [&](Time ticks) { return format_time(ticks, instance.decimals()); };
  const auto date = [&](std::int64_t seconds) {
    return notation == Notation::json ? json_string(format_date(seconds)) : format_date(seconds);
  };
  std::vector<std::string> machines(instance.machines().size());
  std::ranges::transform(instance.machines(), machines.begin(), label);
  const std::optional<WorkingTime> working_time = WorkingTime::of(instance.shop());
  std::size_t at = 0;
  for (const Job& job : instance.jobs()) {
    const std::string job_label = label(job.label);
    for (std::size_t step = 0; step < job.steps.size(); ++step, ++at) {
      const Timing& timing = plan.operations[at];
      const int machine = job.steps[step].option(timing.option).machine;
      FieldValues values{job_label,          std::to_string(step), machines[machine],
                         time(timing.start), time(timing.end),     time(timing.leave)};
      if (instance.shop().machines[machine].count > 1) values[kUnit] = std::to_string(timing.unit);
      if (const auto dates = working_time ? working_time->dates_of(timing) : std::nullopt) {
        values[kStartAt] = date(dates->start);
        values[kEndAt] = date(dates->end);
        values[kLeaveAt] = date(dates->leave);
      }
      if (has_turns(plan)) values[kTurn] = std::to_string(plan.turns[at]);
      write(values);
    }
  }
}

/// Appends a JSON list with a line for each operation.
void append_operations(std::string& text, const Instance& instance, const Plan& plan) {
  text += '[';
  for_each_operation(instance, plan, Notation::json, [&](const FieldValues& values) {
    for (std::size_t field = 0; field < values.size(); ++field)
      if (!values[field].empty())
        text.append(field == kJob ? "\n  {\"" : ", \"")
            .append(kFieldNames[field])
            .append("\": ")
            .append(values[field]);
    text += "},";
  });
  text.back() = ']';
}

/// The value, the makespan and the bound, as far as the result has them.
std::string figures_json(const Instance& instance, const Result& result) {
  const int decimals = value_decimals(instance, result.objective);
  std::string text;
  if (result.has_plan)
    text = fmt::format(R"( "value": {}, "makespan": {},)", format_time(result.value(), decimals),
                       format_time(result.makespan, instance.decimals()));
  if (result.status() != Status::infeasible)
    return text + fmt::format(R"( "lower_bound": {},)", format_time(result.lower_bound, decimals));
  std::string jobs;
  for (const int job : result.clashing_jobs)
    jobs += (jobs.empty() ? "" : ", ") + json_string(instance.jobs().at(job).label);
  return fmt::format(R"( "clashing_jobs": [{}],)", jobs);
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
  constexpr std::array kStatusNames = {"optimal", "feasible", "infeasible", "unknown"};
  std::string text = fmt::format(
      "{{\"format\": {}, \"status\": \"{}\", \"stopped_by\": \"{}\", \"swaps\": {}, \"objective\": \"{}\",\n"
      "{} \"nodes\": {}, \"gpu_nodes\": {}, \"seconds\": {:.3f}",
      kPlanFormat, kStatusNames.at(static_cast<std::size_t>(result.status())), name_of(result.stopped_by),
      result.swaps == Swaps::allowed, name_of(result.objective), figures_json(instance, result), result.nodes,
      result.gpu_nodes, result.seconds);
  if (result.has_plan) {
    text += ",\n \"operations\": ";
    append_operations(text, instance, result.plan);
  } else if (result.closest) {
    text += fmt::format(",\n \"closest\": {{\"overrun\": {}, \"operations\": ",
                        format_time(result.closest->overrun, instance.decimals()));
    append_operations(text, instance, result.closest->plan);
    text += '}';
  }
  return text += "}\n";
}

std::string plan_csv(const Instance& instance, const Plan& plan) {
  const std::vector<PlanField> fields = fields_of(instance, plan);
  std::string text;
  const auto write_row = [&](const auto& cells) {
    for (const PlanField field : fields)
      text.append(cells[field]).push_back(field == fields.back() ? '\n' : ',');
  };
  write_row(kFieldNames);
  for_each_operation(instance, plan, Notation::csv, write_row);
  // Without the mark, Excel reads UTF-8 as a legacy code page.
  if (std::ranges::any_of(text, [](unsigned char byte) { return byte >= 0x80; }))
    text.insert(0, "\xEF\xBB\xBF");
  return text;
}

void require_plan_extension(const std::filesystem::path& file) {
  const std::string extension = lower_case(file.extension().string());
  if (extension != ".json" && extension != ".csv" && extension != ".xlsx")
    throw InputError(fmt::format("{}: a plan's file name must end in .json, .csv or .xlsx", file.string()));
}

void write_plan(const std::filesystem::path& file, const Instance& instance, const Result& result) {
  require_plan_extension(file);
  if (!result.has_plan) throw InputError(fmt::format("{}: the result has no plan to write", file.string()));
  const std::string extension = lower_case(file.extension().string());
  write_atomically(file, extension == ".json"  ? result_json(instance, result)
                         : extension == ".csv" ? plan_csv(instance, result.plan)
                                               : plan_workbook(instance, result));
}

}  // namespace blockshop

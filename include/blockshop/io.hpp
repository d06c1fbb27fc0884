#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "blockshop/error.hpp"
#include "blockshop/instance.hpp"
#include "blockshop/plan.hpp"
#include "blockshop/solve.hpp"

namespace blockshop {

/// Settles what a file leaves open. An empty field is worked out from the file.
struct ReadOptions {
  /// --instance: picks from a file that holds several instances or sheets, by name or by position from 1.
  std::string instance;
  /// --format: how lines of bare numbers are laid out: "or-library", "taillard", "fjsplib",
  /// "flow-by-machine" or "flow-by-job".
  std::string format;
  /// --encoding: a name that iconv knows, such as "windows-1250", for text that is not Unicode.
  std::string encoding;
  /// --decimal-mark: "." or ",", for numbers such as 1,250.
  std::string decimal_mark;
  /// --job-column: the table's column of jobs, by heading or by position from 1.
  std::string job_column;
  /// --step-column: likewise, the column that orders a job's steps. "none" takes the order of the rows.
  std::string step_column;
  /// --machine-column: likewise, the column of machines.
  std::string machine_column;
  /// --duration-column: likewise, the column of durations.
  std::string duration_column;
  /// --ignore-dates: the same as ignoring "release", "due" and "deadline".
  bool ignore_dates = false;
  /// Told what the reader ignored or assumed.
  std::function<void(const std::string&)> on_note;
  /// --start: time 0, such as "2027-01-04 06:00". This and the next three replace what the file says.
  std::string start;
  /// --time-unit: of the durations: "s", "min", "h" or "d".
  std::string time_unit;
  /// --shift: each such as "Mon-Fri 06:00-14:00".
  std::vector<std::string> shifts;
  /// --holiday: each such as "2027-01-06".
  std::vector<std::string> holidays;
  /// --ignore: fields to leave out, such as "due" or "setup,down".
  std::vector<std::string> ignore;
  /// --buffer: the places of each machine that states none: a number, or "unlimited".
  std::string buffer;
  /// --quantity: what an order's quantity means: "lot", "pieces" or "ignore".
  std::string quantity;
  /// --date-order: "dmy" or "mdy", for dates such as 03/04/2027.
  std::string date_order;
  /// A column that cannot be used, such as due dates with no start, is refused if this objective needs it.
  /// Otherwise it is ignored with a note.
  Objective objective = Objective::makespan;
};

/// Reads a file in any supported format, a folder of tables, "-" for standard input, or a name that
/// generate() knows. Throws InputError.
Instance read_instance(const std::filesystem::path& source, const ReadOptions& options = {});

/// Reads a JSON, CSV or .xlsx plan. It is not verified. Throws InputError.
Plan read_plan(const std::filesystem::path& file, const Instance& instance);

struct EarlierPlan {
  /// The shop to solve: the given one, with more decimals if the plan's times need them. `plan` and
  /// Options::now count its ticks.
  Instance instance;
  Plan plan;  ///< For Options::start_from.
};

/// Reads a plan to replan from, though the shop may have changed since. Steps are matched by job label and
/// step. `on_note` is told of those that the shop no longer has. Throws InputError.
EarlierPlan read_earlier_plan(const std::filesystem::path& file, const Instance& instance,
                              const std::function<void(const std::string&)>& on_note = {});

/// Writes JSON, CSV or .xlsx, by the file's extension, atomically. Throws InputError, also if the result has
/// no plan, or MachineError.
void write_plan(const std::filesystem::path& file, const Instance& instance, const Result& result);

/// Writes HTML or SVG, by the file's extension, atomically. Throws InputError or MachineError.
void write_gantt(const std::filesystem::path& file, const Instance& instance, const Plan& plan);

/// Likewise, with the result's status, objective, bound, gap and swap rule.
void write_report(const std::filesystem::path& file, const Instance& instance, const Result& result);

}  // namespace blockshop

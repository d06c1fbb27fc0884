#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "analysis/plan_facts.hpp"
#include "blockshop/io.hpp"
#include "model/shop/fault.hpp"

namespace blockshop {

/// The version in a plan's "format" field. It rises only if a field changes its meaning, or if a reader could
/// not pass over a new one.
inline constexpr int kPlanFormat = 1;

/// From read_plan(): the file is a well-formed plan, but not a valid one for this instance.
/// read_earlier_plan() may still take it.
class PlanMismatch : public DetailedError {
 public:
  using DetailedError::DetailedError;
};

struct PlanFile {
  Plan plan;
  bool made_without_swaps = false;  ///< Whether the file says so, which a CSV file cannot.
  /// For write_report(). There is no bound unless the plan still has the value that the file states.
  PlanFacts facts;
};

/// read_plan(), with what else the file says.
PlanFile read_plan_file(const std::filesystem::path& file, const Instance& instance);

/// read_plan() for bytes in memory. Messages call them `name`.
Plan parse_plan(std::string bytes, const std::string& name, const Instance& instance);

/// read_earlier_plan() for bytes in memory.
EarlierPlan parse_earlier_plan(std::string bytes, const std::string& name, const Instance& instance,
                               const std::function<void(const std::string&)>& on_note = {});

/// The result as JSON, also if it has no plan. Ends with a line break. Times are exact, in the user's unit of
/// time.
std::string result_json(const Instance& instance, const Result& result);

/// A row per operation. A label that a spreadsheet would run or alter gets an apostrophe in front.
std::string plan_csv(const Instance& instance, const Plan& plan);

/// The bytes of an .xlsx file: a summary, the orders, the machines and their dispatch lists.
std::string plan_workbook(const Instance& instance, const Result& result);

/// The label as plan_csv() puts it in a cell, before any quotes.
std::string spreadsheet_text(const std::string& label);

/// Throws InputError unless write_plan() knows the file's extension.
void require_plan_extension(const std::filesystem::path& file);

/// The text as a JSON string, with its quotes.
std::string json_string(std::string_view text);

}  // namespace blockshop

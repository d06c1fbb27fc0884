#pragma once

#include <filesystem>
#include <string>

#include "blockshop/io.hpp"

namespace blockshop {

/// The version in a JSON plan's "format" field.
inline constexpr int kPlanFormat = 1;

/// From read_plan(): the file is a well-formed plan, but not a valid one for this instance.
class PlanMismatch : public InputError {
 public:
  using InputError::InputError;
};

struct PlanFile {
  Plan plan;
  bool made_without_swaps = false;  ///< The file says so. Only JSON can.
};

/// read_plan(), with what else the file says.
PlanFile read_plan_file(const std::filesystem::path& file, const Instance& instance);

/// read_plan() for bytes in memory. Messages call them `name`.
Plan parse_plan(std::string bytes, const std::string& name, const Instance& instance);

/// Ends with a line break. Times are exact, in the user's unit.
std::string result_json(const Instance& instance, const Result& result);

/// A row per operation. A label that a spreadsheet would run or alter gets an apostrophe in front.
std::string plan_csv(const Instance& instance, const Plan& plan);

/// The label as plan_csv() puts it in a cell, before any quotes.
std::string spreadsheet_text(const std::string& label);

/// Throws InputError unless write_plan() knows the file's extension.
void require_plan_extension(const std::filesystem::path& file);

/// The text as a JSON string, with its quotes.
std::string json_string(std::string_view text);

}  // namespace blockshop

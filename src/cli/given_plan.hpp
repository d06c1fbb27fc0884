#pragma once

#include <filesystem>
#include <string>

#include "io/plans/plan_file.hpp"

// The plans that commands are given. Where a plan's times or --now have more decimals than the shop, as after
// replanning, `instance` is changed to count in those.
namespace blockshop::cli {

/// The plan is not verified. Throws PlanMismatch if it is that of another shop.
PlanFile read_given_plan(const std::filesystem::path& file, Instance& instance);

/// Throws PlanMismatch unless the plan is valid.
PlanFile read_valid_plan(const std::filesystem::path& file, Instance& instance, Swaps swaps);

/// Fills in `options` from --start-from and --now. `now` is a number, a date, or empty. Throws InputError.
void read_starting_plan(const std::filesystem::path& file, const std::string& now, Instance& instance,
                        Options& options);

}  // namespace blockshop::cli

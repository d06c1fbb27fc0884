#pragma once

#include <filesystem>
#include <string>

#include "io/plans/plan_file.hpp"

// The plans that commands are given. Where a plan's times or --now have more decimals than the shop, as after
// replanning, `instance` is changed to that number of decimals.
namespace blockshop::cli {

/// The plan is not verified. Throws PlanMismatch if the plan belongs to another shop.
PlanFile read_given_plan(const std::filesystem::path& file, Instance& instance);

/// Throws PlanMismatch unless the plan is valid.
PlanFile read_valid_plan(const std::filesystem::path& file, Instance& instance, Swaps swaps);

/// Fills in `options` from --start-from and --now. `now` is a number, a date, or empty. Throws InputError.
void read_starting_plan(const std::filesystem::path& file, const std::string& now, Instance& instance,
                        Options& options);

}  // namespace blockshop::cli

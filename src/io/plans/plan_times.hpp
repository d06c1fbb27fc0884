#pragma once

#include <vector>

#include "io/plans/plan_table.hpp"

namespace blockshop::io {

/// The decimals that the rows' times and dates need, and at least the instance's.
int decimals_of_plan(const std::vector<PlanRow>& rows, const Instance& instance);

/// Where a date and its time disagree, an exact plan is a PlanMismatch, and an earlier one goes by the date.
Plan read_plan_times(const Source& source, const std::vector<PlanRow>& rows, const Instance& instance,
                     PlanFit fit);

}  // namespace blockshop::io

#pragma once

#include <vector>

#include "io/plans/plan_table.hpp"

namespace blockshop::io {

/// Finds each operation's row, by the job's label and the step. Throws PlanMismatch if the tables do not fit
/// the shop. `source` is their file.
std::vector<PlanRow> match_plan_rows(const Source& source, const std::vector<PlanTable>& tables,
                                     const Instance& instance, PlanFit fit);

}  // namespace blockshop::io

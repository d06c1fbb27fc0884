#pragma once

#include <optional>

#include "checker/wording.hpp"

// The checker's rules, for a whole plan or for its past. They read the instance and the plan, and share no
// code with the search.
namespace blockshop {

enum class Deadlines { checked, ignored };

/// The rules within each job. If `now` is given, steps may be unplanned, and count as starting at `now` or
/// later.
Violation check_jobs(const Instance& instance, const Plan& plan, std::optional<Time> now,
                     Deadlines deadlines);

/// The rules of units and buffers, for a plan that has passed check_jobs(). If `now` is given, buffers and
/// swaps are only checked before it.
Violation check_resources(const Instance& instance, const Plan& plan, Swaps swaps, std::optional<Time> now);

/// Whether the plan has a timing for each operation.
Violation check_size(const Instance& instance, const Plan& plan);

}  // namespace blockshop

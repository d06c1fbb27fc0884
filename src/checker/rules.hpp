#pragma once

#include <optional>

#include "checker/wording.hpp"

// The checker's rules, for a whole plan or for its past. They read the instance and the plan, and share no
// code with the search.
namespace blockshop {

/// The rules within each job. With `now`, steps may be unplanned, and are taken to start then at the
/// earliest.
Violation check_jobs(const Instance& instance, const Plan& plan, std::optional<Time> now);

/// The rules between jobs, for a plan that has passed check_jobs(). Swaps are looked for before `now`.
Violation check_places(const Instance& instance, const Plan& plan, Swaps swaps, std::optional<Time> now);

/// Whether the plan has a timing for each operation.
Violation check_size(const Instance& instance, const Plan& plan);

}  // namespace blockshop

#pragma once

#include <optional>
#include <string>

#include "blockshop/plan.hpp"

// Replanning keeps each step that the earlier plan starts before `now`: its machine, unit and start, and its
// leave if that is before `now`. The earlier plan has a timing for each step of the changed shop, which may
// be Timing::kUnplanned or have a negative option. Its ends are not read: they follow from the shop's
// durations. A last step that was still running leaves when it now ends, even if a shorter duration puts that
// before `now`.
namespace blockshop {

/// A rule that the kept steps break, whatever happens from `now` on. The text names the job.
std::optional<std::string> verify_past(const Instance& instance, const Plan& earlier, Time now, Swaps swaps);

/// The first step of `plan` that changes a kept step, or does anything else before `now`.
std::optional<std::string> verify_kept(const Instance& instance, const Plan& earlier, Time now,
                                       const Plan& plan);

}  // namespace blockshop

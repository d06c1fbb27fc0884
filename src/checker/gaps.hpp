#pragma once

#include <span>

#include "checker/stays.hpp"
#include "checker/wording.hpp"

namespace blockshop {

/// Checks the set-ups, changeovers and clearance of one machine. The stays are sorted by unit, start and
/// leave, and do not overlap. Stays of no length at one instant on one unit are a tie. A tie may be in any
/// order that keeps each job's own route. The given order must keep the routes, and is tried first. Throws
/// InputError if the search for another order is too long.
Violation check_gaps(const Shop& shop, std::span<const UnitStay> stays);

}  // namespace blockshop

#pragma once

#include <span>

#include "checker/stays.hpp"
#include "checker/wording.hpp"

namespace blockshop {

/// Checks the set-ups, changeovers and clearance of one machine. Its stays are sorted by unit, start and
/// leave, and do not overlap. Stays of no length at one instant may be in any order that works: the given one
/// is tried first. Throws InputError if the search for another is too long.
Violation check_gaps(const Shop& shop, std::span<const UnitStay> stays);

}  // namespace blockshop

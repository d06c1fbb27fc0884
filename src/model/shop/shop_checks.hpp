#pragma once

#include "blockshop/shop.hpp"

namespace blockshop {

/// Throws InputError, naming the job or machine, if the shop has no meaning or is past a limit. It looks at
/// copies before they are spelt out, and leaves labels to the caller.
void require_sound(const Shop& shop);

/// The fewest decimals that state a weight, or more than kMaxWeightDecimals.
int decimals_of_weight(double weight);

}  // namespace blockshop

#pragma once

#include "blockshop/shop.hpp"

namespace blockshop {

/// Throws InputError, naming the job or machine, if the shop has no meaning or is past a limit. The shop
/// may still have copies. The caller checks that labels differ, once it has spelt the copies out.
void require_sound(const Shop& shop);

/// The fewest decimals that state a weight, or more than kMaxWeightDecimals.
int decimals_of_weight(double weight);

}  // namespace blockshop

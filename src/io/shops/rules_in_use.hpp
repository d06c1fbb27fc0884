#pragma once

#include <string_view>
#include <vector>

#include "blockshop/shop.hpp"

namespace blockshop {

/// The fields that the shop sets to other than their defaults, by their names in JSON. Empty for a plain
/// blocking job shop. Copies and families are no rules by themselves.
std::vector<std::string_view> rules_in_use(const Shop& shop);

}  // namespace blockshop

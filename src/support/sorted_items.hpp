#pragma once

#include <algorithm>
#include <span>

namespace blockshop {

/// The items with this key, of items that are sorted by it. Clang 14 cannot compile std::ranges::equal_range.
template <typename Item, typename KeyOf>
std::span<Item> items_with_key(std::span<Item> items, int key, KeyOf key_of) {
  return {std::ranges::lower_bound(items, key, {}, key_of), std::ranges::upper_bound(items, key, {}, key_of)};
}

}  // namespace blockshop

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "blockshop/shop.hpp"
#include "cli/terminal.hpp"

// A shop's rules as people read them.
namespace blockshop::cli {

/// The first few of the items, as `show` spells them.
template <typename Item>
std::string list_some(const std::vector<Item>& items, std::string_view separator, const auto& show,
                      std::size_t most = 8) {
  std::string text;
  for (std::size_t index = 0; index < items.size() && index <= most; ++index) {
    if (index > 0) text += separator;
    text += index < most ? one_line(show(items[index])) : "...";
  }
  return text;
}

/// Where jobs can wait: "none", "2 places before each machine", "1 place before Lathe, ...".
std::string describe_buffers(const Shop& shop);

bool has_buffers(const Shop& shop);

/// Spells a date as "2027-01-04 06:30", with seconds if there are any.
std::string readable_date(std::int64_t seconds);

}  // namespace blockshop::cli

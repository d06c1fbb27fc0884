#include "cli/display/shop_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/calendar/dates.hpp"

namespace blockshop::cli {
namespace {

std::string describe_places(int places) {
  return places == kUnlimited ? "unlimited places" : counted(places, "place");
}

}  // namespace

bool has_buffers(const Shop& shop) {
  return std::ranges::any_of(shop.machines, [&](const Machine& machine) {
    return (machine.store ? shop.stores[*machine.store].places : machine.buffer) > 0;
  });
}

std::string describe_buffers(const Shop& shop) {
  if (!has_buffers(shop)) return "none";
  const int first = shop.machines.front().buffer;
  if (first > 0 && std::ranges::count(shop.machines, first, &Machine::buffer) == std::ssize(shop.machines))
    return first == kUnlimited ? "unlimited" : describe_places(first) + " before each machine";
  std::vector<std::string> parts;
  std::vector<int> users(shop.stores.size());
  for (const Machine& machine : shop.machines) {
    if (machine.store) ++users[*machine.store];
    if (machine.buffer > 0) parts.push_back(describe_places(machine.buffer) + " before " + machine.label);
  }
  for (std::size_t store = 0; store < users.size(); ++store)
    if (users[store] > 0)
      parts.push_back(fmt::format("{} in {} for {}", describe_places(shop.stores[store].places),
                                  shop.stores[store].label, counted(users[store], "machine")));
  return list_some(parts, ", ", std::identity());
}

std::string readable_date(std::int64_t seconds) {
  std::string text = format_date(seconds);
  std::ranges::replace(text, 'T', ' ');
  if (text.ends_with(":00")) text.resize(text.size() - 3);
  return text;
}

}  // namespace blockshop::cli

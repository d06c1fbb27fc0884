#pragma once

#include <fmt/format.h>

#include <string>

namespace blockshop::gantt {

/// Appends markup. Users' text must have passed through escape().
template <typename... Values>
void put(std::string& markup, fmt::format_string<Values...> pattern, Values&&... values) {
  markup += fmt::format(pattern, std::forward<Values>(values)...);
}

}  // namespace blockshop::gantt

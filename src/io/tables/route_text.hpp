#pragma once

#include <string_view>
#include <vector>

#include "io/tables/grid.hpp"

namespace blockshop::io {

struct RouteStep {
  std::string_view machine;
  std::string_view duration;
};

/// Takes the next step off a route such as "M7[8] -> M4[20]", "M7(8), M4(20)", "7:8 4:20" or "(7, 8) (4,
/// 20)". Returns false at the end, and at text that is no step, which then stays in `route`.
bool take_route_step(std::string_view& route, RouteStep& step);

/// Whether the text starts as a route does.
bool is_route(std::string_view text);

/// The first column of the row from `first` on that holds a route, other than `job_column`; or -1.
int route_column(const Grid& grid, int row, int job_column, int first = 0);

/// The items of a list such as "M1, M2" or "3 -> 4".
std::vector<std::string_view> list_items(std::string_view text);

}  // namespace blockshop::io

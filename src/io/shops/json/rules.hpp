#pragma once

#include <optional>
#include <vector>

#include "io/shops/json/fields.hpp"

namespace blockshop::io {

/// Where the parts of a shop stand in the JSON, in the shop's order. Empty for a pair of matrices.
struct RouteValues {
  std::vector<Json> jobs;
  std::vector<Json> steps;
  std::vector<Json> options;  ///< A step without a list of options is its own.
};

/// Adds the rules and the calendar that the JSON and the flags state to a shop that has only its routes.
/// `whole` is the object around the jobs, if any. `time_unit` is what other fields say of the durations.
void add_rules(Shop& shop, std::optional<Json> whole, const RouteValues& routes, TimeUnit time_unit,
               JsonFields& fields, const Source& source);

}  // namespace blockshop::io

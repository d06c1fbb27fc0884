#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/tables/headings.hpp"
#include "io/tables/json_tree.hpp"

// Recognises shops in JSON by their shape and the names of their fields.
namespace blockshop::io {

/// The fields that hold a shop: `content` alone, or with `durations` as a pair of matrices.
struct JsonShop {
  Json whole;
  Json content;
  std::optional<Json> durations;
};

/// Appends the shops in `value`, at any depth.
void collect_shops(const Source& source, Json value, std::vector<JsonShop>& shops);
std::string name_of(const JsonShop& shop);

bool is_nested(Json value);
bool is_matrix(Json value);
/// Whether the value is a list with an object per step.
bool is_record_list(Json value);
/// Whether a list of machines says more than what they are called.
bool states_rules_of_machines(Json list);
/// The job's list of steps.
std::optional<Json> steps_of(Json job);

/// The member whose name suggests the role most strongly, among those that `accept` lets through.
std::optional<Json> member_for(const Source& source, Json object, Role role, bool (*accept)(Json));

}  // namespace blockshop::io

#include "model/shop/fields.hpp"

#include <algorithm>
#include <array>

namespace blockshop {
namespace {

/// Converts to any type, and so can initialise any member.
struct AnyMember {
  template <typename T>
  operator T() const;
};

/// An aggregate has as many members as the longest list of initialisers that it accepts.
template <typename Struct, typename... Initialisers>
constexpr int count_members() {
  if constexpr (requires { Struct{Initialisers{}..., AnyMember{}}; }) {
    return count_members<Struct, Initialisers..., AnyMember>();
  } else {
    return sizeof...(Initialisers);
  }
}

template <typename Struct>
constexpr int count_rows() {
  int rows = 0;
  for_each_member<Struct>([&](auto, const Field&) { ++rows; });
  return rows;
}

template <typename... Structs>
constexpr bool table_is_complete(TypeList<Structs...> /*parts*/) {
  return sizeof...(Structs) == kParts && ((count_members<Structs>() == count_rows<Structs>()) && ...);
}

static_assert(table_is_complete(PartTypes{}), "each member of a shop's structs needs a row in field_table()");

void add_once(std::vector<std::string_view>& names, std::string_view name) {
  if (std::ranges::count(names, name) == 0) names.push_back(name);
}

template <typename Owner>
void collect_rules(const Owner& part, std::vector<std::string_view>& rules) {
  for_each_member<Owner>([&]<typename T>(T Owner::*member, const Field& field) {
    if constexpr (ListOfParts<T>) {
      if (field.use == FieldUse::rule && !(part.*member).empty()) add_once(rules, field.rule);
      for (const auto& item : part.*member) collect_rules(item, rules);
    } else if (field.use == FieldUse::rule && part.*member != kDefaults<Owner>.*member) {
      add_once(rules, field.rule);
    }
  });
}

}  // namespace

const std::vector<Field>& stated_fields(Part part) {
  static const auto by_part = [] {
    std::array<std::vector<Field>, kParts> all;
    field_table([&]<typename Owner, typename T>(T Owner::*, const Field& field) {
      std::vector<Field>& fields = all[static_cast<int>(field.stated_in.value_or(kPartOf<Owner>))];
      if (!field.name.empty() && std::ranges::count(fields, field.name, &Field::name) == 0)
        fields.push_back(field);
    });
    return all;
  }();
  return by_part[static_cast<int>(part)];
}

std::vector<std::string_view> ignorable_fields() {
  std::vector<std::string_view> names;
  field_table([&](auto, const Field& field) {
    if (field.can_be_ignored()) add_once(names, field.name);
  });
  return names;
}

std::vector<std::string_view> rules_in_use(const Shop& shop) {
  std::vector<std::string_view> found;
  collect_rules(shop, found);
  std::vector<std::string_view> in_order;
  field_table([&](auto, const Field& field) {
    if (std::ranges::count(found, field.rule) > 0 && field.use == FieldUse::rule)
      add_once(in_order, field.rule);
  });
  return in_order;
}

}  // namespace blockshop

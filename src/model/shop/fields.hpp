#pragma once

#include <optional>
#include <string_view>
#include <type_traits>
#include <vector>

#include "blockshop/shop.hpp"
#include "model/shop/limits.hpp"

// The one table of a shop's fields. JSON in and out, --ignore, the range checks, finer ticks, the messages
// between ranks, `info` and Python all work from it. A field's type and default are those of its member.
namespace blockshop {

/// The structs that a shop is made of.
enum class Part { shop, job, step, option, machine, changeover, down_time, store, calendar, shift };
inline constexpr int kParts = 10;

/// What a field holds. That settles how it is read, checked, scaled and written.
enum class FieldKind {
  length,     ///< A length of time, from 0.
  release,    ///< A time from 0, or a date, which is rounded up.
  due,        ///< A time of either sign, or a date, which is rounded down.
  deadline,   ///< As a due date, but a file may give a negative one only if the shop has a calendar.
  down_from,  ///< Where a down time begins. A date is rounded down.
  down_to,    ///< Where a down time ends. A date is rounded up.
  count,      ///< A whole number within the field's limits.
  places,     ///< A whole number from 0, or kUnlimited.
  weight,     ///< A number from 0, with up to kMaxWeightDecimals decimals.
  text,
  machine,  ///< The position of a machine in the shop. Files give its label.
  store,    ///< The position of a store in the shop. Files give its label.
  list,     ///< A list of other parts.
  special,  ///< Read and written by code of its own.
};

constexpr bool is_time(FieldKind kind) { return kind <= FieldKind::down_to; }

enum class FieldUse {
  shown,     ///< Only names things, or turns times into dates.
  required,  ///< Every such part has it.
  modifier,  ///< May be left out by --ignore, and is no rule by itself.
  rule,      ///< May be left out by --ignore, and `info` lists it if the shop uses it.
};

struct Field {
  std::string_view name;  ///< In JSON, in Python and for --ignore. Empty if files do not state the field.
  FieldKind kind;
  FieldUse use;
  std::string_view noun = name;  ///< In messages: "the due date is ...".
  int least = 0;                 ///< The limits of a count.
  int most = kUnlimited;
  /// The name means this rule wherever it stands, so JSON that has it in another part is refused. A "weight"
  /// or a "count" in another part may be anything, and is ignored.
  bool is_unmistakable = false;
  /// Each option of a step has this field too. The step's member belongs to its first option.
  bool is_per_option = false;
  /// A step's length of time that cannot make a plan longer, and so does not count towards kMaxTotalTime.
  bool is_upper_limit = false;
  /// A field of the calendar. The readers have used it by the time that there is a Shop.
  bool is_for_dates = false;
  std::optional<Part> stated_in{};  ///< The part in which JSON has the field, if that is not its owner.
  std::string_view rule = name;     ///< What `info` calls the rule.

  constexpr bool can_be_ignored() const { return use >= FieldUse::modifier; }
  constexpr bool affects_plans() const { return use != FieldUse::shown && !is_for_dates; }
};

/// Calls row(member, field) for each member of each part. `info` and --ignore list the fields in this order.
template <typename Row>
constexpr void field_table(Row&& row) {
  using enum FieldKind;
  using enum FieldUse;
  // clang-format off
  row(&Shop::name,           {"name",        special,   shown});
  row(&Shop::jobs,           {"jobs",        list,      required});
  row(&Shop::machines,       {"machines",    list,      required});
  row(&Shop::decimals,       {"",            special,   shown});

  row(&Job::label,           {"name",        special,   shown});
  row(&Job::steps,           {"steps",       list,      required});
  row(&Job::release,         {"release",     release,   rule});
  row(&Job::due,             {"due",         due,       rule, "due date"});
  row(&Job::deadline,        {"deadline",    deadline,  rule});
  row(&Job::weight,          {"weight",      weight,    rule});
  row(&Job::copies,          {.name = "copies", .kind = count, .use = modifier, .least = 1, .most = kMaxCopies,
                              .is_unmistakable = true});
  row(&Job::family,          {"family",      text,      modifier});
  row(&Job::step_names,      {.name = "name", .kind = special, .use = shown, .stated_in = Part::step});

  row(&Step::machine,        {.name = "machine", .kind = machine, .use = required, .is_per_option = true});
  row(&Step::duration,       {.name = "duration", .kind = length, .use = required, .is_per_option = true});
  row(&Step::max_wait,       {.name = "max_wait", .kind = length, .use = rule, .is_unmistakable = true,
                              .is_upper_limit = true});
  row(&Step::setup,          {.name = "setup", .kind = length, .use = rule, .noun = "set-up",
                              .is_unmistakable = true, .is_per_option = true});

  row(&Option::machine,      {"machine",     machine,   required});
  row(&Option::duration,     {"duration",    length,    required});
  row(&Option::setup,        {"setup",       length,    rule, "set-up"});

  row(&Machine::label,       {"name",        special,   shown});
  row(&Machine::clearance,   {.name = "clearance", .kind = length, .use = rule, .is_unmistakable = true});
  row(&Machine::changeovers, {.name = "changeovers", .kind = list, .use = rule, .is_unmistakable = true});
  row(&Machine::down,        {.name = "down", .kind = list, .use = rule, .is_unmistakable = true});
  row(&Machine::count,       {.name = "count", .kind = count, .use = rule, .least = 1});
  row(&Step::alternatives,   {"options",     list,      rule});
  row(&Machine::buffer,      {.name = "buffer", .kind = places, .use = rule, .is_unmistakable = true});
  row(&Machine::store,       {.name = "buffer", .kind = store, .use = rule, .rule = "stores"});

  row(&Changeover::from,     {"from",        text,      required});
  row(&Changeover::to,       {"to",          text,      required});
  row(&Changeover::time,     {"time",        length,    required, "changeover time"});

  row(&DownTime::from,       {"from",        down_from, required, "down time"});
  row(&DownTime::to,         {"to",          down_to,   required, "down time"});

  row(&Shop::stores,         {"stores",      list,      modifier});
  row(&Store::label,         {"name",        special,   shown});
  row(&Store::places,        {"places",      places,    required, "number of places"});

  row(&Shop::calendar,       {.name = "calendar", .kind = special, .use = modifier, .is_for_dates = true});
  row(&Calendar::start,      {"start",       special,   shown});
  row(&Shop::time_unit,      {.name = "unit", .kind = special, .use = shown, .stated_in = Part::calendar});
  row(&Calendar::shifts,     {.name = "shifts", .kind = special, .use = modifier, .is_unmistakable = true,
                              .is_for_dates = true});
  row(&Calendar::holidays,   {.name = "holidays", .kind = special, .use = modifier, .is_unmistakable = true,
                              .is_for_dates = true});

  row(&Shift::day,           {"",            special,   shown});
  row(&Shift::from,          {"",            special,   shown});
  row(&Shift::to,            {"",            special,   shown});
  // clang-format on
}

/// A list of types, in which each has a position.
template <typename... Types>
struct TypeList {
  /// -1 for a type that is not in the list.
  template <typename T>
  static constexpr int position_of() {
    int position = 0;
    return ((std::is_same_v<T, Types> || (++position, false)) || ...) ? position : -1;
  }
};

/// In the order of Part.
using PartTypes = TypeList<Shop, Job, Step, Option, Machine, Changeover, DownTime, Store, Calendar, Shift>;

template <typename T>
concept ShopPart = PartTypes::position_of<std::remove_const_t<T>>()
>= 0;

template <ShopPart T>
inline constexpr Part kPartOf{PartTypes::position_of<std::remove_const_t<T>>()};

template <typename T>
concept ListOfParts = ShopPart<typename T::value_type> && requires(T& list) {
  list.size();
};

template <typename T>
concept Optional = requires(T& value) {
  value.has_value();
};

/// Calls visit(member, field) for each field of the part `Owner`, with a pointer to the member.
template <ShopPart Owner, typename Visitor>
constexpr void for_each_member(Visitor&& visit) {
  field_table([&]<typename Other, typename T>(T Other::*member, const Field& field) {
    if constexpr (std::is_same_v<Other, std::remove_const_t<Owner>>) visit(member, field);
  });
}

/// Calls visit(value, field) for each field of one part.
template <ShopPart Owner, typename Visitor>
constexpr void for_each_field(Owner& part, Visitor&& visit) {
  for_each_member<Owner>([&](auto member, const Field& field) { visit(part.*member, field); });
}

/// The part with every field at its default.
template <ShopPart Owner>
inline const Owner kDefaults{};

/// Calls visit(time) for each time that the part, or any part within it, counts in ticks.
template <ShopPart Owner, typename Visitor>
void for_each_time(Owner& part, const Visitor& visit) {
  for_each_field(part, [&]<typename T>(T& value, const Field& field) {
    if constexpr (ListOfParts<T>) {
      for (auto& item : value) for_each_time(item, visit);
    } else if constexpr (std::is_same_v<T, Time>) {
      if (is_time(field.kind)) visit(value);
    } else if constexpr (std::is_same_v<T, std::optional<Time>>) {
      if (is_time(field.kind) && value) visit(*value);
    }
  });
}

/// The fields that JSON has in that part, each name once.
const std::vector<Field>& stated_fields(Part part);

/// The names of the fields that --ignore can leave out.
std::vector<std::string_view> ignorable_fields();

/// The rules that the shop sets to other than their defaults. Empty for a plain blocking job shop.
std::vector<std::string_view> rules_in_use(const Shop& shop);

}  // namespace blockshop

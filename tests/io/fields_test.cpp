// Changes each field of the table in turn, and sees that nothing which works on shops overlooks it. A new row
// is tested without a change here.
#include "model/shop/fields.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/plans/finer_ticks.hpp"
#include "io/reading.hpp"
#include "master/checkpoint.hpp"
#include "model/graph/equal_jobs.hpp"
#include "model/shop/fault.hpp"
#include "net/codec.hpp"

namespace blockshop::testing {
namespace {

constexpr int kSpareMachine = 4;

/// Jobs A and B are equal. Each rule is tight enough to matter to some plan.
Shop shop_to_change() {
  const std::vector<Step> route{
      {0, 3}, {.machine = 1, .duration = 5, .setup = 2, .max_wait = 2, .alternatives = {{2, 7, 1}}}, {3, 4}};
  const Job first{.label = "A", .steps = route, .release = 1, .due = 11, .deadline = 31, .family = "red"};
  Job second = first;
  second.label = "B";
  const Job other{
      .label = "C", .steps = {{kSpareMachine, 6}, {1, 9}, {2, 8}, {3, 2}}, .due = 9, .family = "blue"};
  return {
      .jobs = {first, second, other},
      .machines = {{"saw"},
                   {.label = "mill", .clearance = 1, .changeovers = {{"red", "blue", 4}}, .down = {{12, 15}}},
                   {"lathe"},
                   {.label = "oven", .store = 0},
                   {.label = "drill", .clearance = 3, .down = {{2, 3}}}},
      .stores = {{"rack", 1}, {"floor", 0}},
      .name = "works",
      .time_unit = TimeUnit::minutes,
      .calendar = Calendar{1'799'042'400, {{0, 21'600, 50'400}, {4, 25'200, 43'200}}, {20'824}}};
}

/// The part in which a field of that owner is changed.
template <typename Owner>
Owner& part_to_change(Shop& shop) {
  Step& step = shop.jobs[0].steps[1];
  Machine& machine = shop.machines[1];
  Calendar& calendar = shop.calendar.value();
  return std::get<Owner&>(std::tie(shop, shop.jobs[0], step, step.alternatives[0], machine,
                                   machine.changeovers[0], machine.down[0], shop.stores[0], calendar,
                                   calendar.shifts[0]));
}

template <typename Owner, typename T>
void change_value(T& value, const Field& field) {
  if constexpr (std::is_arithmetic_v<T>) {
    value = field.kind == FieldKind::machine ? kSpareMachine : value + 1;
  } else if constexpr (std::is_same_v<T, std::string>) {
    value += "x";
  } else if constexpr (std::is_same_v<T, TimeUnit>) {
    value = TimeUnit::hours;
  } else if constexpr (std::is_same_v<T, std::optional<Calendar>>) {
    value.reset();
  } else if constexpr (Optional<T>) {
    value = field.kind == FieldKind::store ? 0 : value.value_or(2) + 1;
  } else if constexpr (std::is_same_v<T, std::vector<std::string>>) {
    value = {"cut", "shape", "dry"};
  } else if constexpr (std::is_same_v<Owner, Shop>) {
    std::swap(value.front(), value.back());  // Other parts refer to these by position, so none may go.
  } else {
    value.pop_back();
  }
}

struct ChangedField {
  Field field;
  Part owner;
  Instance instance;
  std::optional<Shop> negative;  ///< The shop with -1 in the field, if that is a number.

  std::string name() const { return fmt::format("'{}' of part {}", field.name, static_cast<int>(owner)); }
};

const std::vector<ChangedField>& changed_fields() {
  static const auto changed = [] {
    std::vector<ChangedField> all;
    field_table([&]<typename Owner, typename T>(T Owner::*member, const Field& field) {
      Shop shop = shop_to_change();
      T& value = part_to_change<Owner>(shop).*member;
      change_value<Owner>(value, field);
      all.push_back({field, kPartOf<Owner>, Instance(shop)});
      if constexpr (std::is_convertible_v<T, std::optional<double>>) {
        value = -1;
        all.back().negative = shop;
      }
    });
    return all;
  }();
  return changed;
}

bool are_equal_shops(const Shop& left, const Shop& right) {
  bool are_equal = true;
  for_each_member<Shop>([&](auto member, const Field&) { are_equal &= left.*member == right.*member; });
  return are_equal;
}

struct GraphFacts {
  std::string fingerprint;
  bool has_equal_jobs;  ///< Whether the first job equals job B.
};

GraphFacts graph_facts(const Instance& instance) {
  const Graph graph(instance, Swaps::allowed, Objective::tardiness);
  const std::string checkpoint = format_checkpoint(graph, {no_schedule(graph)});
  const std::string from_shop = checkpoint.substr(checkpoint.find("\nshop ") + 1);
  return {from_shop.substr(0, from_shop.find('\n')),
          first_equal_jobs(graph).at(instance.jobs().size() - 2) == 0};
}

TEST(Fields, EachSurvivesJsonTheCodecAndFinerTicks) {
  for (const ChangedField& changed : changed_fields()) {
    const Shop& shop = changed.instance.shop();
    const std::string json = to_json_shop(changed.instance);
    SCOPED_TRACE(changed.name() + " in " + json);
    EXPECT_FALSE(are_equal_shops(shop, shop_to_change()));
    EXPECT_TRUE(are_equal_shops(parse_json_shop(json, "f").shop(), shop));
    const net::Message sent = net::decode(net::encode(net::ToWorker(net::Problem{shop})));
    EXPECT_TRUE(are_equal_shops(std::get<net::Problem>(std::get<net::ToWorker>(sent)).shop, shop));
    EXPECT_EQ(to_json_shop(with_decimals(changed.instance, 3)), json);
  }
}

TEST(Fields, TheFingerprintChangesWithExactlyThoseThatAffectPlans) {
  const std::string before = graph_facts(Instance(shop_to_change())).fingerprint;
  for (const ChangedField& changed : changed_fields())
    EXPECT_EQ(graph_facts(changed.instance).fingerprint != before, changed.field.affects_plans())
        << changed.name();
}

TEST(Fields, JobsThatDifferInAnyThatAffectsPlansAreNotEqual) {
  ASSERT_TRUE(graph_facts(Instance(shop_to_change())).has_equal_jobs);
  for (const ChangedField& changed : changed_fields()) {
    if (changed.owner != Part::job && changed.owner != Part::step && changed.owner != Part::option) continue;
    // Further copies of a job are equal to it.
    const bool tells_apart = changed.field.affects_plans() && changed.field.name != "copies";
    EXPECT_EQ(graph_facts(changed.instance).has_equal_jobs, !tells_apart) << changed.name();
  }
}

TEST(Fields, EachRuleIsListedUnlessItIsIgnored) {
  for (const ChangedField& changed : changed_fields()) {
    const Field& field = changed.field;
    if (field.use != FieldUse::rule) continue;
    const Instance instance = field.kind == FieldKind::list ? Instance(shop_to_change()) : changed.instance;
    EXPECT_EQ(std::ranges::count(rules_in_use(instance.shop()), field.rule), 1) << changed.name();
    const Instance without =
        parse_json_shop(to_json_shop(instance), "f", {.ignore = {std::string(field.rule)}});
    EXPECT_EQ(std::ranges::count(rules_in_use(without.shop()), field.rule), 0) << changed.name();
  }
}

TEST(Fields, ANegativeNumberIsRefusedWithItsFieldUnlessItMayLieBeforeTheStart) {
  for (const ChangedField& changed : changed_fields()) {
    const FieldKind kind = changed.field.kind;
    if (!changed.negative || kind == FieldKind::special || kind == FieldKind::down_to) continue;
    std::string refused;
    try {
      const Instance accepted(*changed.negative);
    } catch (const InputError& error) {
      refused = DetailedError::fault_of(error).field;
    }
    const bool is_allowed =
        kind == FieldKind::due || kind == FieldKind::deadline || kind == FieldKind::down_from;
    EXPECT_EQ(refused, is_allowed ? "" : changed.field.name) << changed.name();
  }
}

}  // namespace
}  // namespace blockshop::testing

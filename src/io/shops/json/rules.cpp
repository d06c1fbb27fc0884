#include "io/shops/json/rules.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

#include "io/shops/json/json_shops.hpp"
#include "io/shops/json/read_calendar.hpp"
#include "io/shops/stated_times.hpp"
#include "io/text/limits.hpp"
#include "io/text/text.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::io {
namespace {

class RuleReader {
  using Kind = StatedTimes::Kind;

 public:
  RuleReader(Shop& shop, JsonFields& fields, const Source& source)
      : shop_(shop), fields_(fields), source_(source), times_(source) {}

  void read(std::optional<Json> whole, const RouteValues& routes, TimeUnit time_unit) {
    auto step = routes.steps.begin();
    auto option = routes.options.begin();
    for (std::size_t job = 0; job < routes.jobs.size(); ++job) {
      read_job(routes.jobs[job], shop_.jobs[job]);
      for (int index = 0; index < std::ssize(shop_.jobs[job].steps); ++index)
        read_step(*step++, option, shop_.jobs[job], index);
    }
    if (whole) read_stores(*whole);
    const int buffer = default_buffer(source_.options());
    for (Machine& machine : shop_.machines) machine.buffer = buffer;
    // The list of a shop without rules may be anything, such as descriptions of the machines.
    if (const std::optional<Json> listed = whole ? fields_.find(*whole, "machines") : std::nullopt;
        listed && !is_matrix(*listed) &&
        (states_rules_of_machines(*listed) || (has_rules_ && names_each_machine(*listed))))
      read_machines(*listed, buffer);
    StatedCalendar calendar = whole ? read_calendar(*whole, fields_, source_) : StatedCalendar{};
    if (calendar.time_unit == TimeUnit::unknown) calendar.time_unit = time_unit;
    times_.settle(shop_, calendar);
  }

 private:
  /// What the value that is being read belongs to, for messages.
  struct Owner {
    Part part = Part::shop;
    std::string_view label;
    std::optional<int> step;
  };

  [[noreturn]] void fail(Json value, std::string_view cause) const {
    const std::string label(owner_.label);
    Fault about = owner_.part == Part::job       ? Fault::of_job(label, owner_.step)
                  : owner_.part == Part::machine ? Fault::of_machine(label)
                                                 : Fault{.subject = "store " + label};
    about.field = lower_case(value.key());
    source_.fail(about, value.line(), "{}", cause);
  }

  std::optional<Json> rule(Json object, std::string_view name) {
    const std::optional<Json> value = fields_.find(object, name);
    has_rules_ |= value.has_value();
    return value;
  }

  Json required(Json object, std::string_view name, std::string_view part) const {
    const std::optional<Json> value = fields_.find(object, name);
    if (!value) fail(object, fmt::format("{} needs '{}'", part, name));
    return *value;
  }

  Json as_list(Json value) const {
    if (!value.is_array()) fail(value, fmt::format("{} must be a list", quote(value.key())));
    return value;
  }

  std::string text_of(Json value) const {
    const std::string_view text = trim(value.cell().text);
    if (is_nested(value)) fail(value, fmt::format("{} must be a text", quote(value.key())));
    source_.limit(value.line(), text.size(), kMaxLabelBytes, "bytes in a label");
    return std::string(text);
  }

  int whole_number(Json value, Time least, Time most) const {
    const Time number = parse_whole(value.cell().text).value_or(-1);
    if (number < least || number > most)
      fail(value, fmt::format("{} must be a whole number from {} to {}, not {}", quote(value.key()), least,
                              most, quote(value.cell().text)));
    return static_cast<int>(number);
  }

  int places_in(Json value) const {
    const std::string_view text = value.cell().text;
    const Time places = text == "unlimited" ? kUnlimited : parse_whole(text).value_or(-1);
    if (places < 0)
      fail(value, fmt::format("{} must be a whole number from 0 or \"unlimited\", not {}", quote(value.key()),
                              quote(text)));
    return static_cast<int>(std::min<Time>(places, kUnlimited));
  }

  StatedTime time_in(Json value, std::string_view what, Kind kind) const {
    if (is_nested(value)) fail(value, fmt::format("the {} must be a single value", what));
    const Cell cell = value.cell();
    if (const std::optional<Date> date = kind == Kind::length ? std::nullopt : date_in(value))
      return {*date, &source_, value.line(), cell.text};
    const Number number =
        parse_number(cell.text, cell.typed ? '.' : source_.options().decimal_mark.c_str()[0]);
    const auto refuse = [&](std::string_view cause) {
      fail(value, fmt::format("the {} {} {}", what, quote(cell.text), cause));
    };
    if (number.fault == Number::Fault::not_a_number && kind != Kind::length)
      refuse("is neither a number nor a date such as 2027-01-04 or 2027-01-04 06:30");
    if (!number.valid()) refuse(describe(number.fault));
    if (number.doubtful_mark == ',')
      refuse(spell_options("could have decimals or thousands; give `--decimal-mark`"));
    if (number.digits < 0 && (kind == Kind::length || kind == Kind::release)) refuse("is negative");
    return {number, &source_, value.line(), cell.text};
  }

  // Each of these reads one value into its member, by the member's type and its row in the table of fields.

  void read_value(Json value, const Field& field, Time& time) {
    times_.add(time_in(value, field.noun, field.kind), field.kind, time);
  }

  void read_value(Json value, const Field& field, int& number) const {
    // No count in a file may be above the limit on machines.
    number = field.kind == FieldKind::places
                 ? places_in(value)
                 : whole_number(value, field.least, std::min(field.most, kMaxMachines));
  }

  void read_value(Json value, const Field& field, double& weight) const {
    const std::string_view text = value.cell().text;
    const Number number = parse_number(text, '.');
    weight = static_cast<double>(number.digits) / std::pow(10.0, number.decimals);
    if (weight < 0) fail(value, fmt::format("the {} {} is negative", field.noun, quote(text)));
    if (!number.valid() || weight > kMaxJobWeight || number.decimals > kMaxWeightDecimals)
      fail(value,
           fmt::format(
               "the {} must be a number up to {:.0f} with at most {} decimals, not {}; {} leaves it out",
               field.noun, kMaxJobWeight, kMaxWeightDecimals, quote(text),
               spell_options(fmt::format("`--ignore {}`", field.name))));
  }

  void read_value(Json value, const Field& /*field*/, std::string& text) const { text = text_of(value); }

  template <typename T>
  void read_value(Json value, const Field& field, std::optional<T>& target) {
    read_value(value, field, target.emplace());
  }

  /// Reads the part's single values, but for those that the routes have given. `find` returns a field's JSON.
  template <typename Struct, typename Find>
  void read_values(Struct& part, const Find& find) {
    for_each_field(part, [&]<typename T>(T& target, const Field& field) {
      if constexpr (requires { this->read_value(std::declval<Json>(), field, target); }) {
        if (field.kind == FieldKind::special) return;
        if (const std::optional<Json> value = find(field)) this->read_value(*value, field, target);
      }
    });
  }

  std::optional<Json> optional_rule(Json object, const Field& field) {
    return field.can_be_ignored() ? rule(object, field.name) : std::nullopt;
  }

  void read_job(Json value, Job& job) {
    owner_ = {Part::job, job.label};
    read_values(job, [&](const Field& field) { return optional_rule(value, field); });
  }

  void read_step(Json value, std::vector<Json>::const_iterator& option, Job& job, int index) {
    owner_.step = index;
    Step& step = job.steps[index];
    has_rules_ |= step.options() > 1;
    if (const auto name = fields_.find(value, "name"); name && !is_nested(*name)) {
      job.step_names.resize(job.steps.size());
      job.step_names[index] = text_of(*name);
    }
    // An option that does not state a field takes the step's.
    const auto of_option = [&](const Field& field) {
      const std::optional<Json> own = optional_rule(*option, field);
      return own ? own : optional_rule(value, field);
    };
    read_values(step, [&](const Field& field) {
      return field.is_per_option ? of_option(field) : optional_rule(value, field);
    });
    ++option;
    for (Option& alternative : step.alternatives) {
      read_values(alternative, of_option);
      ++option;
    }
  }

  void read_stores(Json whole) {
    const std::optional<Json> stores = rule(whole, "stores");
    if (!stores) return;
    if (!stores->is_array()) source_.fail(stores->line(), "'stores' must be a list");
    for (const Json store : *stores) {
      fields_.check_all(store, Part::store);
      const std::optional<Json> name = fields_.find(store, "name");
      if (!name || trim(name->cell().text).empty()) source_.fail(store.line(), "a store needs a 'name'");
      owner_ = {Part::store, name->cell().text};
      const std::string label = text_of(*name);
      if (label == "unlimited") fail(*name, "as a buffer this word means something else; rename the store");
      if (!store_by_label_.emplace(label, shop_.stores.size()).second) fail(*name, "it is listed twice");
      read_values(shop_.stores.emplace_back(Store{label}), [&](const Field& field) {
        return field.can_be_ignored() ? rule(store, field.name) : required(store, field.name, "it");
      });
    }
  }

  static std::string_view label_of(Json machine) {
    for (const std::string_view field : {"name", "id", "machine"})
      if (const std::optional<Json> label = machine.find(field)) return trim(label->cell().text);
    return trim(machine.is_object() ? machine.key() : machine.cell().text);
  }

  /// Whether the list has each machine of the routes, and so gives their order.
  bool names_each_machine(Json listed) const {
    std::set<std::string> keys;
    for (const Json machine : listed)
      if (label_of(machine).empty() || !keys.insert(label_key(label_of(machine))).second) return false;
    return std::ranges::all_of(
        shop_.machines, [&](const Machine& machine) { return keys.contains(label_key(machine.label)); });
  }

  /// Reads the list of machines. They come first in the shop, in the list's order.
  void read_machines(Json listed, int buffer) {
    std::unordered_map<std::string, int> by_key;
    const int used = static_cast<int>(shop_.machines.size());
    for (int machine = 0; machine < used; ++machine)
      by_key.emplace(label_key(shop_.machines[machine].label), machine);
    std::vector<int> new_index(used, -1);
    std::vector<Machine> machines;
    std::vector<std::string> unused;
    for (const Json value : listed) {
      owner_ = {Part::machine, label_of(value)};
      if (owner_.label.empty()) source_.fail(value.line(), "a machine needs a 'name'");
      source_.limit(value.line(), owner_.label.size(), kMaxLabelBytes, "bytes in a label");
      source_.limit(value.line(), machines.size() + 1, kMaxMachines, "machines");
      const auto [entry, is_new] = by_key.emplace(label_key(owner_.label), new_index.size());
      if (is_new) new_index.push_back(-1);
      if (new_index[entry->second] >= 0) fail(value, "it is listed twice");
      new_index[entry->second] = static_cast<int>(machines.size());
      machines.push_back(is_new ? Machine{.label = std::string(owner_.label), .buffer = buffer}
                                : shop_.machines[entry->second]);
      if (is_new) unused.push_back(quote(owner_.label));
    }
    for (int machine = 0; machine < used; ++machine) {
      if (new_index[machine] >= 0) continue;
      new_index[machine] = static_cast<int>(machines.size());
      machines.push_back(shop_.machines[machine]);
    }
    if (!unused.empty()) source_.note(listed.line(), "no step uses the listed machine {}", list_of(unused));
    shop_.machines = std::move(machines);
    for (Job& job : shop_.jobs) {
      for (Step& step : job.steps) {
        step.machine = new_index[step.machine];
        for (Option& option : step.alternatives) option.machine = new_index[option.machine];
      }
    }
    auto machine = shop_.machines.begin();
    for (const Json value : listed) read_machine(value, *machine++);
    note_unused_families(listed);
  }

  /// A family that no job has may be a slip. It is only noted, since a standing table of changeovers also has
  /// families without an order today.
  void note_unused_families(Json listed) const {
    if (std::ranges::all_of(shop_.machines,
                            [](const Machine& machine) { return machine.changeovers.empty(); }))
      return;
    std::set<std::string_view> known;
    for (const Job& job : shop_.jobs) known.insert(job.family.empty() ? job.label : job.family);
    std::vector<std::string> unused;
    for (const Machine& machine : shop_.machines)
      for (const Changeover& changeover : machine.changeovers)
        for (const std::string* family : {&changeover.from, &changeover.to})
          if (known.insert(*family).second) unused.push_back(quote(*family));
    if (!unused.empty())
      source_.note(listed.line(), "changeovers name a family that no job has: {}", list_of(unused));
  }

  void read_machine(Json value, Machine& machine) {
    if (!value.is_object()) return;
    owner_ = {Part::machine, machine.label};
    for (const Json member : value)
      if (!is_one_of(member.key(), "id machine")) fields_.check(member, Part::machine);
    // A buffer may be a number or the name of a store.
    read_values(machine, [&](const Field& field) {
      return field.name == "buffer" ? std::nullopt : optional_rule(value, field);
    });
    if (const auto buffer = rule(value, "buffer")) read_buffer(*buffer, machine);
    if (const auto changeovers = rule(value, "changeovers")) read_changeovers(as_list(*changeovers), machine);
    if (const auto down = rule(value, "down")) {
      machine.down.reserve(as_list(*down).size());
      for (const Json time : *down) read_down_time(time, machine);
    }
  }

  void read_buffer(Json value, Machine& machine) const {
    const std::string text(trim(value.cell().text));
    const auto store = value.cell().typed ? store_by_label_.end() : store_by_label_.find(text);
    if (store != store_by_label_.end()) {
      machine.buffer = 0;
      machine.store = store->second;
    } else if (is_number(text) || text == "unlimited" || text.empty()) {
      machine.buffer = places_in(value);
    } else if (!is_ignored(source_.options(), "stores")) {
      fail(value, fmt::format("there is no store {}; a buffer is a number of places, \"unlimited\" or a name "
                              "from 'stores'",
                              quote(text)));
    }
  }

  void read_changeovers(Json list, Machine& machine) {
    machine.changeovers.reserve(list.size());
    std::set<std::pair<std::string_view, std::string_view>> listed;
    for (const Json value : list) {
      fields_.check_all(value, Part::changeover);
      Changeover& changeover = machine.changeovers.emplace_back();
      read_values(changeover, [&](const Field& field) {
        return field.can_be_ignored() ? rule(value, field.name) : required(value, field.name, "a changeover");
      });
      if (!listed.emplace(changeover.from, changeover.to).second)
        fail(value, fmt::format("the changeover from {} to {} is listed twice", quote(changeover.from),
                                quote(changeover.to)));
    }
  }

  void read_down_time(Json value, Machine& machine) {
    if (value.is_object()) {
      fields_.check_all(value, Part::down_time);
    } else if (value.size() != 2) {
      fail(value, "'down' must be a list of pairs, such as [[480, 540]]");
    }
    const Json from = value.is_object() ? required(value, "from", "a down time") : value.begin();
    const Json to = value.is_object() ? required(value, "to", "a down time") : value.begin().end();
    const StatedTime first = time_in(from, "down time", Kind::down_from);
    times_.add_down_time(first, time_in(to, "down time", Kind::down_to), machine.label,
                         machine.down.emplace_back());
  }

  Shop& shop_;
  JsonFields& fields_;
  const Source& source_;
  StatedTimes times_;
  Owner owner_;
  bool has_rules_ = false;
  std::unordered_map<std::string, int> store_by_label_;
};

}  // namespace

void add_rules(Shop& shop, std::optional<Json> whole, const RouteValues& routes, TimeUnit time_unit,
               JsonFields& fields, const Source& source) {
  RuleReader(shop, fields, source).read(whole, routes, time_unit);
}

}  // namespace blockshop::io

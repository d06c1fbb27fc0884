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

  void read(std::optional<Json> whole, const RouteValues& routes, TimeUnit unit) {
    auto step = routes.steps.begin();
    auto option = routes.options.begin();
    for (std::size_t job = 0; job < routes.jobs.size(); ++job) {
      read_job(routes.jobs[job], shop_.jobs[job]);
      for (std::size_t index = 0; index < shop_.jobs[job].steps.size(); ++index)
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
    if (calendar.unit == TimeUnit::unknown) calendar.unit = unit;
    times_.settle(shop_, calendar);
  }

 private:
  /// What the value belongs to, for messages.
  struct Owner {
    std::string_view kind;
    std::string_view label;
    std::optional<std::size_t> step;
  };

  [[noreturn]] void fail(Json value, std::string_view cause) const {
    source_.fail(value.line(), "{} {}{}: {}", owner_.kind, owner_.label,
                 owner_.step ? fmt::format(" step {}", *owner_.step) : "", cause);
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
    if (number.doubtful_mark == ',') refuse("could have decimals or thousands; give --decimal-mark");
    if (number.digits < 0 && (kind == Kind::length || kind == Kind::release)) refuse("is negative");
    return {number, &source_, value.line(), cell.text};
  }

  void read_time(Json value, std::string_view what, Kind kind, Time& target) {
    times_.add(time_in(value, what, kind), kind, target);
  }

  void read_job(Json value, Job& job) {
    owner_ = {"job", job.label};
    if (const auto release = rule(value, "release"))
      read_time(*release, "release", Kind::release, job.release);
    if (const auto due = rule(value, "due")) read_time(*due, "due date", Kind::due, job.due.emplace());
    if (const auto deadline = rule(value, "deadline"))
      read_time(*deadline, "deadline", Kind::deadline, job.deadline.emplace());
    if (const auto family = rule(value, "family")) job.family = text_of(*family);
    if (const auto copies = rule(value, "copies")) job.copies = whole_number(*copies, 1, kMaxCopies);
    if (const auto weight = rule(value, "weight")) {
      const Number number = parse_number(weight->cell().text, '.');
      job.weight = static_cast<double>(number.digits) / std::pow(10.0, number.decimals);
      if (job.weight < 0) fail(*weight, fmt::format("the weight {} is negative", quote(weight->cell().text)));
      if (!number.valid() || job.weight > kMaxJobWeight || number.decimals > kMaxWeightDecimals)
        fail(*weight,
             fmt::format("the weight must be a number up to {:.0f} with at most {} decimals, not {}; "
                         "--ignore weight leaves it out",
                         kMaxJobWeight, kMaxWeightDecimals, quote(weight->cell().text)));
    }
  }

  void read_step(Json value, std::vector<Json>::const_iterator& option, Job& job, std::size_t index) {
    owner_.step = index;
    Step& step = job.steps[index];
    has_rules_ |= step.options() > 1;
    if (const auto name = fields_.find(value, "name"); name && !is_nested(*name)) {
      job.step_names.resize(job.steps.size());
      job.step_names[index] = text_of(*name);
    }
    if (const auto wait = rule(value, "max_wait"))
      read_time(*wait, "max_wait", Kind::length, step.max_wait.emplace());
    const std::optional<Json> shared = rule(value, "setup");
    for (int choice = 0; choice < step.options(); ++choice) {
      const std::optional<Json> own = rule(*option++, "setup");
      if (const std::optional<Json> setup = own ? own : shared)
        read_time(*setup, "set-up", Kind::length,
                  choice == 0 ? step.setup : step.alternatives[choice - 1].setup);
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
      owner_ = {"store", name->cell().text};
      const std::string label = text_of(*name);
      if (label == "unlimited") fail(*name, "as a buffer this word means something else; rename the store");
      if (!store_by_label_.emplace(label, shop_.stores.size()).second) fail(*name, "it is listed twice");
      shop_.stores.push_back({label, places_in(required(store, "places", "it"))});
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

  /// The listed machines come first, in their order.
  void read_machines(Json listed, int buffer) {
    std::unordered_map<std::string, int> by_key;
    const int used = static_cast<int>(shop_.machines.size());
    for (int machine = 0; machine < used; ++machine)
      by_key.emplace(label_key(shop_.machines[machine].label), machine);
    std::vector<int> new_index(used, -1);
    std::vector<Machine> machines;
    std::vector<std::string> unused;
    for (const Json value : listed) {
      owner_ = {"machine", label_of(value)};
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

  /// They may be slips, but a standing table of changeovers also has families without an order today.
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
    owner_ = {"machine", machine.label};
    for (const Json member : value)
      if (!is_one_of(member.key(), "id machine")) fields_.check(member, Part::machine);
    if (const auto count = rule(value, "count")) machine.count = whole_number(*count, 1, kMaxMachines);
    if (const auto buffer = rule(value, "buffer")) read_buffer(*buffer, machine);
    if (const auto clearance = rule(value, "clearance"))
      read_time(*clearance, "clearance", Kind::length, machine.clearance);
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
      changeover.from = text_of(required(value, "from", "a changeover"));
      changeover.to = text_of(required(value, "to", "a changeover"));
      read_time(required(value, "time", "a changeover"), "changeover time", Kind::length, changeover.time);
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

void add_rules(Shop& shop, std::optional<Json> whole, const RouteValues& routes, TimeUnit unit,
               JsonFields& fields, const Source& source) {
  RuleReader(shop, fields, source).read(whole, routes, unit);
}

}  // namespace blockshop::io

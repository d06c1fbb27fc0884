// JSON with a list of jobs, a record per step (ScheduleOpt) or two matrices (job_shop_lib), and collections
// of these.
#include <algorithm>
#include <list>
#include <unordered_map>
#include <utility>

#include "io/shops/json/json_shops.hpp"
#include "io/shops/json/rules.hpp"
#include "io/shops/readers.hpp"
#include "io/shops/shop_builder.hpp"
#include "io/shops/shop_flags.hpp"
#include "io/text/limits.hpp"
#include "io/text/text.hpp"
#include "model/calendar/dates.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::io {
namespace {

/// The unit of time in a field such as "unit": "h", or else `outer`.
std::string_view time_unit_field(Json object, std::string_view outer) {
  if (!object.is_object()) return outer;
  for (const Json member : object) {
    const std::string_view time_unit = time_unit_named(member.cell().text);
    if (time_unit.empty()) continue;
    const std::string key = lower_case(member.key());
    if (contains(key, "unit") || is_one_of(key, "uom einheit")) return time_unit;
  }
  return outer;
}

class JsonReader {
 public:
  explicit JsonReader(const Source& source)
      : source_(source),
        shop_(source),
        fields_(source),
        reads_options_(!is_ignored(source.options(), "options")) {}

  /// `file` is all of the JSON, if it holds no other shop.
  InstanceFile read(const JsonShop& shop, std::optional<Json> file) {
    if (file) fields_.refuse_dates(*file, shop.whole);
    shop_time_unit_ = stated_time_unit_ = time_unit_field(shop.whole, {});
    if (shop.whole != shop.content)
      for (const Json member : shop.whole)
        if (member != shop.content && member != shop.durations) check_beside_jobs(member);
    Instance instance =
        !shop.durations && is_record_list(shop.content) ? read_records(shop) : read_routes(shop);
    if (const std::optional<Json> declared = shop.whole.find("jobs"))
      if (const auto jobs = parse_whole(declared->cell().text); jobs && jobs != std::ssize(instance.jobs()))
        source_.fail(declared->line(), "the file declares {} jobs, but holds {}", *jobs,
                     instance.jobs().size());
    fields_.note_ignored();
    return {std::move(instance), "JSON"};
  }

 private:
  void check_beside_jobs(Json member) {
    if (member.key() == "machines" && !states_rules_of_machines(member)) fields_.refuse_dates(member);
    fields_.check(member, Part::shop);
  }

  Instance read_routes(const JsonShop& found) {
    if (found.durations) {
      read_matrices(found.content, *found.durations);
    } else {
      read_jobs(found.content);
    }
    Shop shop = shop_.finish_shop(name_of(found));
    const TimeUnit time_unit =
        parse_time_unit(shop_.time_unit().empty() ? stated_time_unit_ : shop_.time_unit())
            .value_or(shop.time_unit);
    add_rules(shop, found.whole == found.content ? std::nullopt : std::optional(found.whole), values_,
              time_unit, fields_, source_);
    return checked(source_, std::move(shop));
  }

  /// `stated` is the option, or the step that lists no options.
  void add_option(Json stated, Json machine, Json duration, std::string_view time_unit) {
    if (step_has_machine_ && !reads_options_) return;
    const std::string_view label = trim(machine.cell().text);
    const Cell cell{trim(duration.cell().text), duration.cell().typed,
                    time_unit.empty() ? job_time_unit_ : time_unit};
    if (std::exchange(step_has_machine_, true)) {
      shop_.add_option(machine.line(), label, cell);
    } else {
      shop_.add_step(machine.line(), label, duration.line(), cell);
    }
    if (!cell.time_unit.empty()) stated_time_unit_ = cell.time_unit;
    if (!values_.jobs.empty()) values_.options.push_back(stated);
  }

  /// A list of machines is a choice. They share the duration, or have a list of as many.
  void add_options(Json stated, Json machines, Json durations, std::string_view time_unit = {}) {
    const std::size_t count = machines.is_array() ? machines.size() : 1;
    if (count == 0) shop_.fail_step(machines.line(), "it has no machine");
    if (durations.is_array() && durations.size() != count)
      shop_.fail_step(durations.line(),
                      fmt::format("it has {} machines but {} durations", count, durations.size()));
    Json machine = machines.is_array() ? machines.begin() : machines;
    Json duration = durations.is_array() ? durations.begin() : durations;
    for (std::size_t option = 0; option < count; ++option, ++machine) {
      add_option(stated, machine, duration, time_unit);
      if (durations.is_array()) ++duration;
    }
  }

  void read_matrices(Json machines, Json durations) {
    if (machines.size() != durations.size())
      source_.fail(durations.line(), "{} has {} jobs, but {} has {}", quote(machines.key()), machines.size(),
                   quote(durations.key()), durations.size());
    Json times = durations.begin();
    for (const Json route : machines) {
      shop_.start_job(route.line());
      if (route.size() != times.size())
        shop_.fail_step(times.line(),
                        fmt::format("the job has {} machines but {} durations", route.size(), times.size()));
      Json time = times.begin();
      for (const Json machine : route) {
        step_has_machine_ = false;
        add_options(machine, machine, time);
        ++time;
      }
      ++times;
    }
  }

  /// A table takes a list of machines in one cell.
  static std::string joined(Json machines) {
    std::string text;
    for (const Json machine : machines) (text += text.empty() ? "" : "|") += machine.cell().text;
    return text;
  }

  Instance read_records(const JsonShop& shop) const {
    const Json records = shop.content;
    for (const std::string_view name : {"machines", "calendar"})
      if (const std::optional<Json> rules = fields_.find(shop.whole, name);
          rules && (name == "calendar" ? rules->is_object() : states_rules_of_machines(*rules)))
        source_.fail(rules->line(), "'{}' needs the steps under 'jobs', each job with its list of 'steps'",
                     name);
    std::unordered_map<std::string_view, std::size_t> columns;
    Grid grid(source_);
    for (const Json record : records) {
      if (!record.is_object() || record.empty())
        source_.fail(record.line(), "a step must be an object with its job, machine and duration");
      for (const Json field : record)
        if (columns.try_emplace(field.key(), columns.size()).second) grid.add({field.key()}, records.line());
      source_.limit(record.line(), columns.size(), kMaxColumns, "columns");
    }
    grid.end_row(records.line());
    std::vector<std::optional<Cell>> cells;
    for (const Json record : records) {
      cells.assign(columns.size(), std::nullopt);
      std::list<std::string> choices;
      for (const Json field : record) {
        std::optional<Cell>& cell = cells[columns[field.key()]];
        if (cell) source_.fail(field.line(), "{} is given twice", quote(field.key()));
        cell = (field.is_array() && field.size() == 1 ? field.begin() : field).cell();
        if (field.size() > 1 && meaning_of(field.key()).role == Role::machine)
          cell = Cell{choices.emplace_back(joined(field))};
      }
      for (const std::optional<Cell>& cell : cells) grid.add(cell.value_or(Cell{}), record.line());
      const int rows = grid.rows();
      grid.end_row(record.line());
      if (grid.rows() == rows) source_.fail(record.line(), "this step is empty");
    }
    return read_table(grid, name_of(shop)).instance;
  }

  /// The field that numbers a step within its job.
  static std::optional<Json> number_of(Json step) {
    std::optional<Json> best;
    int best_rank = 0;
    if (!step.is_object()) return best;
    for (const Json member : step) {
      Meaning meaning = meaning_of(member.key());
      if (heading_key(member.key()) == "order") meaning = {Role::step, 1};
      if (meaning.role != Role::step || !parse_whole(member.cell().text)) continue;
      if (best && meaning.rank >= best_rank) continue;
      best = member;
      best_rank = meaning.rank;
    }
    return best;
  }

  /// Reads the steps in the order of their numbers if all have one, else as listed.
  void read_steps(Json steps) {
    std::vector<std::pair<Time, Json>> sorted;
    bool are_numbered = true;
    for (const Json step : steps) {
      source_.limit(step.line(), sorted.size() + 1, kMaxOperations, "operations");
      const std::optional<Json> number = are_numbered ? number_of(step) : std::nullopt;
      are_numbered = number.has_value();
      sorted.emplace_back(number ? parse_whole(number->cell().text).value_or(0) : 0, step);
    }
    const auto by_number = [](const auto& left, const auto& right) { return left.first < right.first; };
    if (are_numbered && !std::is_sorted(sorted.begin(), sorted.end(), by_number)) {
      std::stable_sort(sorted.begin(), sorted.end(), by_number);
      if (!std::exchange(told_of_order_, true))
        source_.note(steps.line(), "steps are taken in the order of their {}, not as they are listed",
                     quote(number_of(steps.begin()).value_or(steps).key()));
    }
    for (const auto& [number, step] : sorted) read_step(step, are_numbered ? number_of(step) : std::nullopt);
  }

  std::optional<Json> member(Json object, Role role) const {
    return member_for(source_, object, role, [](Json) { return true; });
  }

  [[noreturn]] void refuse_incomplete(Json step, std::string_view lacking) const {
    for (const Json field : step)
      if (const std::string_view meant = field_like(field.key(), Part::step);
          (meant == lacking || meant == "options") && field.key() != meant)
        shop_.fail_step(field.line(),
                        fmt::format("a step has no field {}; did you mean '{}'?", quote(field.key()), meant));
    shop_.fail_step(step.line(), fmt::format("the {} is missing", lacking));
  }

  /// Reads an option: a pair, an object, or a machine alone. It may take its duration from its step.
  void read_option(Json option, std::optional<Json> shared_duration, std::string_view time_unit) {
    if (option.is_array() && option.size() == 2)
      return add_options(option, option.begin(), option.begin().end(), time_unit);
    const std::optional<Json> machine = is_nested(option) ? member(option, Role::machine) : option;
    std::optional<Json> duration = member(option, Role::duration);
    if (!duration) duration = shared_duration;
    if (!machine || !duration) refuse_incomplete(option, machine ? "duration" : "machine");
    for (const Json field : option)
      if (field != machine && field != duration) fields_.check(field, Part::option);
    add_options(option, *machine, *duration,
                time_unit_field(option, time_unit.empty() ? time_unit_in(duration->key()) : time_unit));
  }

  void read_step(Json step, std::optional<Json> number) {
    values_.steps.push_back(step);
    step_has_machine_ = false;
    if (is_matrix(step)) {
      for (const Json option : step) read_option(option, std::nullopt, {});
      return;
    }
    if (step.is_array()) return read_option(step, std::nullopt, {});
    const std::optional<Json> machine = member(step, Role::machine);
    const std::optional<Json> duration = member(step, Role::duration);
    const std::optional<Json> options = step.find("options");
    const bool lists_options = options && options->is_array();
    if (machine && lists_options && !options->empty() && member(options->begin(), Role::machine))
      shop_.fail_step(options->line(),
                      "it has both a machine and options; list the machine among the options");
    if (machine ? !duration : !lists_options) refuse_incomplete(step, machine ? "duration" : "machine");
    for (const Json field : step)
      if (field != machine && field != duration && field != number) fields_.check(field, Part::step);
    const std::string_view time_unit = time_unit_field(step, duration ? time_unit_in(duration->key()) : "");
    if (machine && duration) {
      if (options) fields_.ignore(*options);
      add_options(step, *machine, *duration, time_unit);
    } else if (options) {
      if (options->empty()) shop_.fail_step(options->line(), "its list of options is empty");
      for (const Json option : *options) read_option(option, duration, time_unit);
    }
  }

  void read_jobs(Json jobs) {
    if (jobs.empty()) source_.fail(jobs.line(), "the shop has no jobs");
    for (const Json job : jobs) {
      std::optional<Json> steps = steps_of(job);
      if (const std::optional<Json> named = job.find("steps"); !steps && named && named->is_array())
        steps = named;
      if (!steps) {
        if (job.is_object()) fields_.check_all(job, Part::job);
        source_.fail(job.line(), "this job has no list of steps, each with a machine and a duration");
      }
      std::optional<Json> label =
          member_for(source_, job, Role::job, [](Json member) { return !is_nested(member); });
      if (!label) label = job.find("id");
      if (!label) label = job.find("name");
      if (job.is_object())
        for (const Json field : job)
          if (field != steps && field != label) fields_.check(field, Part::job);
      values_.jobs.push_back(job);
      shop_.start_job(job.line(), trim(label ? label->cell().text : job.key()));
      job_time_unit_ = time_unit_field(job, shop_time_unit_);
      read_steps(*steps);
    }
    if (jobs.begin().is_array() && jobs.begin().begin().is_array())
      source_.note(jobs.line(), "each pair is taken for a machine and then its duration");
  }

  const Source& source_;
  ShopBuilder shop_;
  JsonFields fields_;
  RouteValues values_;
  bool reads_options_;
  bool step_has_machine_ = false;
  std::string_view stated_time_unit_;
  std::string_view shop_time_unit_;
  std::string_view job_time_unit_;
  bool told_of_order_ = false;
};

}  // namespace

InstanceFile read_json(const Source& source, std::string_view text) {
  const JsonTree tree(source, text);
  if (tree.root().find("makespan") && tree.root().find("operations") && tree.root().find("status"))
    source.fail(1, "this is a plan, not an instance");
  std::vector<JsonShop> shops;
  collect_shops(source, tree.root(), shops);
  std::vector<std::string> names;
  if (shops.empty()) {
    for (const Json member : tree.root())
      if (!member.key().empty() && names.size() < 100) names.push_back(quote(member.key()));
    source.fail(tree.root().line(),
                "this JSON holds no shop: it needs 'data' with a record per step, 'machines_matrix' "
                "with 'duration_matrix', or 'jobs' with lists of steps{}",
                names.empty() ? "" : "; its fields are " + list_of(names));
  }
  names.reserve(shops.size());
  for (const JsonShop& shop : shops) names.push_back(name_of(shop));
  const JsonShop& shop = shops[source.choose(names)];
  return JsonReader(source).read(shop, shops.size() == 1 ? std::optional(tree.root()) : std::nullopt);
}

}  // namespace blockshop::io

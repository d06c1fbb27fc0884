// JSON with a record per step (ScheduleOpt), two matrices (job_shop_lib) or a list of jobs, and collections
// of these.
#include <algorithm>
#include <unordered_map>
#include <utility>

#include "io/shops/json_shops.hpp"
#include "io/shops/readers.hpp"
#include "io/shops/shop_builder.hpp"
#include "io/text/limits.hpp"
#include "io/text/text.hpp"
#include "model/limits.hpp"

namespace blockshop::io {
namespace {

bool holds_a_date(Json value) {
  for (const Json child : value)
    if (holds_a_date(child)) return true;
  return has_digit(value.cell().text) && parse_whole(value.cell().text) != 0;
}

void refuse_any_dates(const Source& source, Json value, std::unordered_map<std::string_view, bool>& is_date) {
  for (const Json child : value) {
    const auto [entry, is_new] = is_date.try_emplace(child.key());
    source.limit(child.line(), is_date.size(), kMaxRows, "names");
    if (is_new) entry->second = names_hard_dates(child.key()) || names_due_dates(child.key());
    if (!entry->second)
      refuse_any_dates(source, child, is_date);
    else if (holds_a_date(child))
      source.refuse_dates(child.line(), child.key());
  }
}

/// The unit in a field such as "unit": "h", or else `outer`.
std::string_view unit_field(Json object, std::string_view outer) {
  if (!object.is_object()) return outer;
  for (const Json member : object) {
    const std::string_view unit = time_unit(member.cell().text);
    if (unit.empty()) continue;
    const std::string key = lower_case(member.key());
    if (contains(key, "unit") || is_one_of(key, "uom einheit")) return unit;
  }
  return outer;
}

class JsonReader {
 public:
  explicit JsonReader(const Source& source) : source_(source), shop_(source) {}

  InstanceFile read(const JsonShop& shop) {
    std::unordered_map<std::string_view, bool> is_date;
    refuse_any_dates(source_, shop.whole, is_date);
    shop_unit_ = unit_field(shop.whole, {});
    if (shop.whole != shop.content)
      for (const Json member : shop.whole)
        if (member != shop.content && member != shop.durations) ignore(member);
    Instance instance = shop.durations ? read_matrices(shop.content, *shop.durations, name_of(shop))
                        : is_record_list(shop.content) ? read_records(shop.content, name_of(shop))
                                                       : read_jobs(shop.content, name_of(shop));
    if (const std::optional<Json> declared = shop.whole.find("jobs"))
      if (const auto jobs = parse_whole(declared->cell().text); jobs && jobs != std::ssize(instance.jobs()))
        source_.fail(declared->line(), "the file declares {} jobs, but holds {}", *jobs,
                     instance.jobs().size());
    source_.ignored("field", ignored_);
    return {std::move(instance), "JSON"};
  }

 private:
  void ignore(Json member) {
    if (ignored_.size() > 100 ||
        is_one_of(member.key(), "name instance family family_long year jobs machines metadata"))
      return;
    if (std::string name = quote(member.key()); std::ranges::find(ignored_, name) == ignored_.end())
      ignored_.push_back(std::move(name));
  }

  /// Formats that allow a choice of machines give a list of one where there is none.
  Json only(Json value) const {
    if (value.is_array() && value.size() != 1)
      shop_.refuse_choice(value.line(), static_cast<Time>(value.size()));
    return value.is_array() ? value.begin() : value;
  }

  void add_step(Json machine, Json duration, std::string_view unit = {}) {
    const std::string_view label = trim(only(machine).cell().text);
    const Cell cell = only(duration).cell();
    shop_.add_step(machine.line(), label, duration.line(),
                   {trim(cell.text), cell.typed, unit.empty() ? job_unit_ : unit});
  }

  Instance read_matrices(Json machines, Json durations, std::string name) {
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
        add_step(machine, time);
        ++time;
      }
      ++times;
    }
    return shop_.finish(std::move(name));
  }

  Instance read_records(Json records, const std::string& name) const {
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
      for (const Json field : record) {
        std::optional<Cell>& cell = cells[columns[field.key()]];
        if (cell) source_.fail(field.line(), "{} is given twice", quote(field.key()));
        if (field.size() > 1 && meaning_of(field.key()).role == Role::machine)
          source_.fail(field.line(),
                       "this step has a choice of {} machines; Blockshop needs one machine for each step",
                       field.size());
        cell = (field.is_array() && field.size() == 1 ? field.begin() : field).cell();
      }
      for (const std::optional<Cell>& cell : cells) grid.add(cell.value_or(Cell{}), record.line());
      const int rows = grid.rows();
      grid.end_row(record.line());
      if (grid.rows() == rows) source_.fail(record.line(), "this step is empty");
    }
    return read_table(grid, name).instance;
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

  /// In the order of their numbers if all have one, else as listed.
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

  void read_step(Json step, std::optional<Json> number) {
    if (is_matrix(step)) step = only(step);
    if (step.is_array() && step.size() == 2) return add_step(step.begin(), step.begin().end());
    const auto any = [](Json) { return true; };
    const std::optional<Json> machine = member_for(source_, step, Role::machine, any);
    const std::optional<Json> duration = member_for(source_, step, Role::duration, any);
    if (!machine || !duration)
      shop_.fail_step(step.line(), machine ? "the duration is missing" : "the machine is missing");
    for (const Json member : step)
      if (member != machine && member != duration && member != number) ignore(member);
    add_step(*machine, *duration, unit_field(step, unit_in(duration->key())));
  }

  Instance read_jobs(Json jobs, std::string name) {
    for (const Json job : jobs) {
      const std::optional<Json> steps = steps_of(job);
      if (!steps)
        source_.fail(job.line(), "this job has no list of steps, each with a machine and a duration");
      std::optional<Json> label =
          member_for(source_, job, Role::job, [](Json member) { return !is_nested(member); });
      if (!label) label = job.find("id");
      if (!label) label = job.find("name");
      if (job.is_object())
        for (const Json member : job)
          if (member != steps && member != label) ignore(member);
      shop_.start_job(job.line(), trim(label ? label->cell().text : job.key()));
      job_unit_ = unit_field(job, shop_unit_);
      read_steps(*steps);
    }
    if (jobs.begin().is_array() && jobs.begin().begin().is_array())
      source_.note(jobs.line(), "each pair is taken for a machine and then its duration");
    return shop_.finish(std::move(name));
  }

  const Source& source_;
  ShopBuilder shop_;
  std::vector<std::string> ignored_;
  std::string_view shop_unit_;
  std::string_view job_unit_;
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
  // Dates may also lie beside the object that holds the shop.
  if (std::unordered_map<std::string_view, bool> is_date; shops.size() == 1 && shop.whole != tree.root())
    refuse_any_dates(source, tree.root(), is_date);
  return JsonReader(source).read(shop);
}

}  // namespace blockshop::io

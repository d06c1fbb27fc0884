#include <algorithm>
#include <map>

#include "io/plans/finer_ticks.hpp"
#include "io/plans/plan_file.hpp"
#include "io/plans/plan_rows.hpp"
#include "io/plans/plan_times.hpp"
#include "io/tables/delimited.hpp"
#include "io/tables/json_tree.hpp"
#include "io/tables/workbook.hpp"
#include "io/text/archive.hpp"
#include "io/text/bytes.hpp"
#include "io/text/decode.hpp"
#include "io/text/number.hpp"
#include "io/text/text.hpp"
#include "model/shop/objective.hpp"
#include "model/shop/ticks.hpp"

namespace blockshop {
namespace io {
namespace {

struct PlanField {
  std::string text;
  int line = 0;
};

/// What a JSON plan says beside its operations, or a workbook in its summary. By the names in JSON.
using PlanFields = std::map<std::string, PlanField, std::less<>>;

/// A function that receives a file's tables, which are valid only during the call.
using TakePlanTables = std::function<void(const std::vector<PlanTable>&, const PlanFields&)>;

std::string_view field_text(const PlanFields& fields, std::string_view name) {
  const auto found = fields.find(name);
  return found == fields.end() ? std::string_view() : found->second.text;
}

void check_version(const Source& source, const PlanFields& fields) {
  if (!fields.contains("format")) return;
  const auto& [text, line] = fields.at("format");
  const Time version = parse_whole(text).value_or(0);
  if (version < 1) source.fail(line, "'format' must be a version number from 1, not {}", quote(text));
  if (version > kPlanFormat)
    source.fail(
        line,
        "the plan has format {}, which is newer than format {} that this release reads; upgrade Blockshop",
        version, kPlanFormat);
}

/// The operations of a JSON plan as a table. The first one says which fields the plan has, but any may lack
/// its unit and dates.
Grid operation_rows(const Source& source, Json operations) {
  std::vector<std::string_view> fields;
  const auto add_those_of_first = [&](std::initializer_list<std::string_view> names) {
    for (const std::string_view field : names)
      if (field == "start" || (!operations.empty() && operations.begin().find(field)))
        fields.push_back(field);
  };
  add_those_of_first({"job", "step", "machine", "start", "end", "leave", "turn"});
  const std::size_t required = fields.size();
  add_those_of_first({"start_at", "end_at", "leave_at"});
  fields.emplace_back("unit");
  Grid grid(source);
  for (const std::string_view field : fields) grid.add({field}, operations.line());
  grid.end_row(operations.line());
  for (const Json operation : operations) {
    for (std::size_t index = 0; index < fields.size(); ++index) {
      const std::optional<Json> value = operation.find(fields[index]);
      if (index < required &&
          (!value || (value->cell().text.empty() && value->kind() != JsonTree::Kind::text)))
        source.fail(operation.line(), "this operation has no '{}'", fields[index]);
      grid.add(value ? value->cell() : Cell{}, operation.line());
    }
    grid.end_row(operation.line());
  }
  return grid;
}

void open_json_plan(const Source& source, std::string_view text, const TakePlanTables& take) {
  const JsonTree tree(source, text);
  const Json root = tree.root();
  PlanFields fields;
  for (const char* name : {"format", "status", "swaps", "objective", "value", "makespan", "lower_bound"})
    if (const std::optional<Json> field = root.find(name))
      fields[name] = {std::string(field->cell().text), field->line()};
  check_version(source, fields);
  const std::optional<Json> operations = root.is_array() ? root : root.find("operations");
  if (!operations && is_one_of(field_text(fields, "status"), "infeasible unknown"))
    source.fail(root.line(), "this result has no plan: its status is {}",
                quote(field_text(fields, "status")));
  if (!operations || !operations->is_array())
    source.fail(root.line(), "this is not a plan: it has no list 'operations'");
  const Grid grid = operation_rows(source, *operations);
  take({PlanTable(grid, 0)}, fields);
}

[[noreturn]] void refuse_as_no_plan(const Source& source) {
  source.fail(0,
              "this is not a plan: expected JSON, or a table with the columns job, step, machine, start, end "
              "and leave");
}

/// The makespan is left out, so that whoever edits a dispatch list need not bring it up to date.
PlanFields summary_fields(const std::vector<Sheet>& sheets) {
  PlanFields fields;
  const auto summary = std::ranges::find(sheets, "Summary", &Sheet::name);
  if (summary == sheets.end()) return fields;
  const Grid& grid = summary->grid;
  for (const auto& [heading, name] : {std::pair{"Plan format", "format"},
                                      {"Swaps", "swaps"},
                                      {"Objective", "objective"},
                                      {"Value", "value"},
                                      {"Lower bound", "lower_bound"}})
    for (int row = 0; row < grid.rows(); ++row)
      if (grid.text(row, 0) == heading) fields[name] = {std::string(grid.text(row, 1)), grid.line(row)};
  check_version(grid.source(), fields);
  return fields;
}

void open_workbook_plan(const Source& source, std::string_view bytes, const TakePlanTables& take) {
  const std::vector<Sheet> sheets = load_workbook(source, bytes);
  const PlanFields fields = summary_fields(sheets);
  std::vector<PlanTable> tables;
  std::vector<std::string> names;
  for (const Sheet& sheet : sheets) {
    const int headings = find_plan_headings(sheet.grid);
    if (headings < 0) continue;
    tables.emplace_back(sheet.grid, headings);
    names.push_back(quote(sheet.name));
  }
  if (tables.empty()) refuse_as_no_plan(source);
  if (tables.size() > 1 && !std::ranges::all_of(tables, &PlanTable::is_dispatch_list))
    source.fail(0, "the sheets {} and {} both hold a plan; save one as CSV", names.front(), names.back());
  take(tables, fields);
}

void open_text_plan(const Source& source, std::string_view text, const TakePlanTables& take) {
  if (is_json(text)) return open_json_plan(source, text, take);
  const char delimiter = sample_delimited(source, text, [](const Grid& grid) {
                           return find_plan_headings(grid) >= 0 ? 1 : 0;
                         }).delimiter;
  const Grid grid = split_delimited(source, text, delimiter);
  const int headings = find_plan_headings(grid);
  if (headings < 0) refuse_as_no_plan(source);
  take({PlanTable(grid, headings)}, {});
}

void open_plan(const Source& source, std::string bytes, const TakePlanTables& take) {
  bytes = unpack(source, std::move(bytes));
  if (is_zip(bytes)) return open_workbook_plan(source, bytes, take);
  const Decoded decoded = decode(source, std::move(bytes));
  try {
    open_text_plan(source, decoded.text, take);
  } catch (const PlanMismatch& mismatch) {
    if (decoded.guessed_line == 0) throw;
    Fault fault = DetailedError::fault_of(mismatch);
    fault.cause += " (the file is not UTF-8: if that has changed its labels, save it as CSV UTF-8)";
    throw PlanMismatch(std::move(fault));
  }
}

void check_makespan(const Source& source, const PlanFields& fields, const Instance& instance,
                    const Plan& plan) {
  if (!fields.contains("makespan")) return;
  const auto& [text, line] = fields.at("makespan");
  // A broken rule tells the user more than the wrong makespan that comes with it.
  if (parse_number(text, '.').ticks(instance.decimals()) != plan.makespan() && !verify(instance, plan))
    throw PlanMismatch(
        source.located({fmt::format("the plan states makespan {}, but its operations end at {}", quote(text),
                                    format_time(plan.makespan(), instance.decimals()))},
                       line));
}

/// If the plan's value is not the stated one, the plan or the shop has changed, and the bound may not hold.
std::optional<Time> stated_bound(const PlanFields& fields, const Instance& instance, const Plan& plan,
                                 Objective objective) {
  const auto figure = [&](std::string_view name) {
    return parse_number(field_text(fields, name), '.').ticks(value_decimals(instance, objective));
  };
  const std::optional<Time> bound = figure("lower_bound");
  try {
    const Time value = value_of(instance, plan, objective);
    return figure(fields.contains("value") ? "value" : "makespan") == value && bound >= 0 && bound <= value
               ? bound
               : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

PlanFacts stated_facts(const PlanFields& fields, const Instance& instance, const Plan& plan) {
  PlanFacts facts;
  if (is_one_of(field_text(fields, "swaps"), "true allowed")) facts.swaps = Swaps::allowed;
  if (is_one_of(field_text(fields, "swaps"), "false forbidden")) facts.swaps = Swaps::forbidden;
  // Release 0.1.0 knew one objective, and did not name it.
  if (fields.contains("lower_bound") && !fields.contains("objective")) facts.objective = Objective::makespan;
  for (const Objective objective : {Objective::makespan, Objective::tardiness, Objective::flow_time})
    if (field_text(fields, "objective") == name_of(objective)) facts.objective = objective;
  if (facts.objective) facts.lower_bound = stated_bound(fields, instance, plan, *facts.objective);
  return facts;
}

PlanFile read_exact_plan(const Source& source, std::string bytes, const Instance& instance) {
  PlanFile file;
  open_plan(source, std::move(bytes), [&](const std::vector<PlanTable>& tables, const PlanFields& fields) {
    const std::vector<PlanRow> rows = match_plan_rows(source, tables, instance, PlanFit::exact);
    file.plan = read_plan_times(source, rows, instance, PlanFit::exact);
    check_makespan(source, fields, instance, file.plan);
    file.facts = stated_facts(fields, instance, file.plan);
    file.made_without_swaps = file.facts.swaps == Swaps::forbidden;
  });
  return file;
}

EarlierPlan read_plan_of_changed_shop(const Source& source, std::string bytes, const Instance& instance) {
  EarlierPlan earlier{instance, {}};
  open_plan(source, std::move(bytes), [&](const std::vector<PlanTable>& tables, const PlanFields&) {
    const std::vector<PlanRow> rows = match_plan_rows(source, tables, instance, PlanFit::earlier);
    if (const int decimals = decimals_of_plan(rows, instance); decimals > instance.decimals())
      earlier.instance = with_decimals(instance, decimals);
    earlier.plan = read_plan_times(source, rows, earlier.instance, PlanFit::earlier);
  });
  return earlier;
}

}  // namespace
}  // namespace io

Plan parse_plan(std::string bytes, const std::string& name, const Instance& instance) {
  const ReadOptions options;
  return io::read_exact_plan({name, options}, std::move(bytes), instance).plan;
}

PlanFile read_plan_file(const std::filesystem::path& file, const Instance& instance) {
  const ReadOptions options;
  const io::Source source(io::display_name(file), options);
  return io::read_exact_plan(source, io::load_bytes(source, file), instance);
}

Plan read_plan(const std::filesystem::path& file, const Instance& instance) {
  return read_plan_file(file, instance).plan;
}

EarlierPlan parse_earlier_plan(std::string bytes, const std::string& name, const Instance& instance,
                               const std::function<void(const std::string&)>& on_note) {
  const ReadOptions options{.on_note = on_note};
  return io::read_plan_of_changed_shop({name, options}, std::move(bytes), instance);
}

EarlierPlan read_earlier_plan(const std::filesystem::path& file, const Instance& instance,
                              const std::function<void(const std::string&)>& on_note) {
  const ReadOptions options{.on_note = on_note};
  const io::Source source(io::display_name(file), options);
  return io::read_plan_of_changed_shop(source, io::load_bytes(source, file), instance);
}

}  // namespace blockshop

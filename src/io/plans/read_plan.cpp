#include "io/plans/plan_file.hpp"
#include "io/plans/plan_rows.hpp"
#include "io/tables/delimited.hpp"
#include "io/tables/json_tree.hpp"
#include "io/tables/workbook.hpp"
#include "io/text/archive.hpp"
#include "io/text/bytes.hpp"
#include "io/text/decode.hpp"
#include "io/text/number.hpp"
#include "io/text/text.hpp"
#include "model/ticks.hpp"

namespace blockshop {
namespace io {
namespace {

void check_version(const Source& source, Json root) {
  const std::optional<Json> field = root.find("format");
  if (!field) return;
  const Time version = parse_whole(field->cell().text).value_or(0);
  if (version < 1)
    source.fail(field->line(), "'format' must be a version number from 1, not {}", quote(field->cell().text));
  if (version > kPlanFormat)
    source.fail(
        field->line(),
        "the plan has format {}, which is newer than format {} that this release reads; upgrade Blockshop",
        version, kPlanFormat);
}

/// The first operation says which fields the plan has.
Grid operation_rows(const Source& source, Json operations) {
  std::vector<std::string_view> fields;
  for (const std::string_view field : {"job", "step", "machine", "start", "end", "leave", "turn"})
    if (field == "start" || (!operations.empty() && operations.begin().find(field))) fields.push_back(field);
  Grid grid(source);
  for (const std::string_view field : fields) grid.add({field}, operations.line());
  grid.end_row(operations.line());
  for (const Json operation : operations) {
    for (const std::string_view field : fields) {
      const std::optional<Json> value = operation.find(field);
      if (!value || (value->cell().text.empty() && value->kind() != JsonTree::Kind::text))
        source.fail(operation.line(), "this operation has no '{}'", field);
      grid.add(value->cell(), operation.line());
    }
    grid.end_row(operation.line());
  }
  return grid;
}

PlanFile read_json_plan(const Source& source, std::string_view text, const Instance& instance) {
  const JsonTree tree(source, text);
  check_version(source, tree.root());
  const std::optional<Json> operations =
      tree.root().is_array() ? tree.root() : tree.root().find("operations");
  if (!operations || !operations->is_array())
    source.fail(tree.root().line(), "this is not a plan: it has no list 'operations'");
  Plan plan = read_plan_rows(operation_rows(source, *operations), 0, instance);
  // A broken rule tells the user more than the wrong makespan that comes with it.
  if (const std::optional<Json> stated = tree.root().find("makespan");
      stated && parse_number(stated->cell().text, '.').ticks(instance.decimals()) != plan.makespan() &&
      !verify(instance, plan))
    throw PlanMismatch(fmt::format("{}: the plan states makespan {}, but its operations end at {}",
                                   source.place(stated->line()), quote(stated->cell().text),
                                   format_time(plan.makespan(), instance.decimals())));
  const std::optional<Json> swaps = tree.root().find("swaps");
  return {std::move(plan), swaps && swaps->cell().text == "false"};
}

[[noreturn]] void refuse_as_no_plan(const Source& source) {
  source.fail(0,
              "this is not a plan: expected JSON, or a table with the columns job, step, machine, start, end "
              "and leave");
}

Plan read_workbook_plan(const Source& source, std::string_view bytes, const Instance& instance) {
  const std::vector<Sheet> sheets = load_workbook(source, bytes);
  const Sheet* found = nullptr;
  for (const Sheet& sheet : sheets) {
    if (find_plan_headings(sheet.grid) < 0) continue;
    if (found != nullptr)
      source.fail(0, "the sheets {} and {} both hold a plan; save one as CSV", quote(found->name),
                  quote(sheet.name));
    found = &sheet;
  }
  if (found == nullptr) refuse_as_no_plan(source);
  return read_plan_rows(found->grid, find_plan_headings(found->grid), instance);
}

PlanFile read_text_plan(const Source& source, std::string_view text, const Instance& instance) {
  if (is_json(text)) return read_json_plan(source, text, instance);
  const char delimiter = sample_delimited(source, text, [](const Grid& grid) {
                           return find_plan_headings(grid) >= 0 ? 1 : 0;
                         }).delimiter;
  const Grid grid = split_delimited(source, text, delimiter);
  const int headings = find_plan_headings(grid);
  if (headings < 0) refuse_as_no_plan(source);
  return {read_plan_rows(grid, headings, instance)};
}

PlanFile read_any_plan(const Source& source, std::string bytes, const Instance& instance) {
  bytes = unpack(source, std::move(bytes));
  if (is_zip(bytes)) return {read_workbook_plan(source, bytes, instance)};
  const Decoded decoded = decode(source, std::move(bytes));
  try {
    return read_text_plan(source, decoded.text, instance);
  } catch (const PlanMismatch& mismatch) {
    if (decoded.guessed_line == 0) throw;
    throw PlanMismatch(fmt::format(
        "{} (the file is not UTF-8: if that has changed its labels, save it as CSV UTF-8)", mismatch.what()));
  }
}

}  // namespace
}  // namespace io

Plan parse_plan(std::string bytes, const std::string& name, const Instance& instance) {
  const ReadOptions options;
  return io::read_any_plan({name, options}, std::move(bytes), instance).plan;
}

PlanFile read_plan_file(const std::filesystem::path& file, const Instance& instance) {
  const ReadOptions options;
  const io::Source source(io::display_name(file), options);
  return io::read_any_plan(source, io::load_bytes(source, file), instance);
}

Plan read_plan(const std::filesystem::path& file, const Instance& instance) {
  return read_plan_file(file, instance).plan;
}

}  // namespace blockshop

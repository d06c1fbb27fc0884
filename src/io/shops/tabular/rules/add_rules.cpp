#include "io/shops/tabular/rules/add_rules.hpp"

#include <algorithm>
#include <cmath>

#include "io/shops/tabular/rules/shop_draft.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

/// Settles the shop's unit of time. Durations in another one than the flag's or the calendar's are converted.
void settle_time_unit(ShopDraft& draft) {
  Routes& routes = draft.routes;
  const StatedCalendar stated = with_flags(draft.calendar, draft.source.options());
  if (const std::string_view wanted = name_of(stated.time_unit); !wanted.empty()) {
    if (routes.time_unit == kShortClock)
      routes.time_unit = stated.time_unit == TimeUnit::seconds ? "s" : "min";
    if (!routes.time_unit.empty() && routes.time_unit != wanted) {
      draft.source.note(0, "the durations are in {}, and are converted to {}", routes.time_unit, wanted);
      draft.time_unit_ratio = {milliseconds_in(routes.time_unit), milliseconds_in(wanted)};
    }
    routes.time_unit = time_unit_named(wanted);
  }
  draft.calendar.time_unit = parse_time_unit(routes.time_unit).value_or(TimeUnit::unknown);
  draft.has_time_unit = draft.calendar.time_unit != TimeUnit::unknown;
  draft.has_start = stated.start.has_value();
  double work = 0;
  for (const Job& job : draft.shop().jobs)
    for (const Step& step : job.steps) work += static_cast<double>(step.duration);
  draft.cells.set_shop(routes.time_unit, draft.shop().decimals, work / std::pow(10.0, draft.shop().decimals),
                       draft.has_time_unit ? stated.start : std::nullopt);
}

}  // namespace

std::vector<SideTable*> ShopDraft::tables_of(std::initializer_list<TableKind> kinds) const {
  std::vector<SideTable*> found;
  for (SideTable& side : tables)
    if (std::ranges::count(kinds, side.kind) > 0) found.push_back(&side);
  return found;
}

int ShopDraft::take(Table& table, Role role, std::string_view field, std::string_view use,
                    bool (*fits)(std::string_view)) const {
  if (!ignores(field)) return table.take(role, use, fits);
  for (const int column : table.all(role)) table.leave_out(column);
  return -1;
}

void ShopDraft::require_calendar(const MomentColumn& column, bool gives_start, std::string_view field) const {
  std::string lack = has_start || gives_start ? "" : "a start, such as `--start \"2027-01-04 06:00\"`";
  if (!has_time_unit)
    (lack += lack.empty() ? "" : ", and ") += "the unit of the durations, from `--time-unit s, min, h or d`";
  if (!column.has_dates || lack.empty()) return;
  const Table& table = *column.table;
  if (!field.empty()) lack += fmt::format("; `--ignore {}` leaves them out", field);
  table.source().fail({.field = std::string(field), .option = option_name(first_flag_in(lack))}, table.line(),
                      "the dates under {} need {}", table.name(column.column), spell_options(lack));
}

InstanceFile add_rules(const Source& source, Routes routes, std::span<SideTable> tables) {
  std::vector<const Grid*> grids;
  if (routes.table) grids.push_back(&routes.table->grid());
  for (const SideTable& side : tables) grids.push_back(&side.table.grid());
  const char mark = routes.decimal_mark;
  ShopDraft draft{source, std::move(routes), tables, RuleCells(std::move(grids), mark), StatedTimes(source)};
  read_calendar_tables(draft);
  settle_time_unit(draft);
  read_step_fields(draft);
  {
    const std::vector<JobRows> job_rows = read_orders(draft);
    read_quantities(draft, job_rows);
    read_job_fields(draft, job_rows);
  }
  read_machine_tables(draft);
  read_down_times(draft);
  read_changeovers(draft);
  draft.times.settle(draft.shop(), draft.calendar);

  std::vector<std::string> columns;
  const auto report = [&](std::string_view kind, const Table& table) {
    table.note_ignored_columns();
    if (const std::string uses = table.uses(); !uses.empty())
      columns.push_back(fmt::format("{}: {}", kind, uses));
  };
  if (draft.routes.table) report("steps", *draft.routes.table);
  for (const SideTable& side : tables)
    if (side.is_used && side.table.heading_row() >= 0) report(name_of(side.kind), side.table);
  return {checked(source, std::move(draft.shop())), std::move(draft.routes.layout), std::move(columns)};
}

}  // namespace blockshop::io

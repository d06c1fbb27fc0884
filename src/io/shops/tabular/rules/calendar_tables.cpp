#include <algorithm>

#include "io/shops/tabular/rules/shop_draft.hpp"
#include "io/text/text.hpp"
#include "io/text/typed_dates.hpp"

namespace blockshop::io {
namespace {

constexpr int kLongestHoliday = 366;
constexpr std::size_t kMostHolidays = 100'000;

void read_holidays(ShopDraft& draft, SideTable& side) {
  Table& table = side.table;
  int first = table.take(Role::holiday, "holiday", has_digit);
  int last = -1;
  if (first < 0 && side.kind == TableKind::holidays) first = table.take(Role::date, "holiday", has_digit);
  if (first < 0 && side.kind == TableKind::holidays) {
    first = table.take(Role::from, "first day", has_digit);
    last = table.take(Role::to, "last day", has_digit);
  }
  for (const int row : table.rows()) {
    const auto is_given = [&](int column) { return !states_nothing(table.cell(row, column).text); };
    if (!is_given(first)) continue;
    const int from = day_of(draft.cells.date(table, row, first, "holiday").seconds);
    const int to = is_given(last) ? day_of(draft.cells.date(table, row, last, "holiday").seconds) : from;
    if (to < from || to - from > kLongestHoliday)
      table.fail(row, "holidays must end within a year after they begin");
    for (int day = from; day <= to; ++day) draft.calendar.holidays.push_back(day);
    table.source().limit(table.grid().line(row), draft.calendar.holidays.size(), kMostHolidays, "holidays");
  }
}

void read_setting(ShopDraft& draft, const Table& table, std::string_view name, int row, int column) {
  const std::string_view text = table.cell(row, column).text;
  if (states_nothing(text)) return;
  if (rank_as(name, Role::start) > 0) {
    draft.calendar.start = draft.cells.date(table, row, column, "start").seconds;
  } else if (rank_as(name, Role::time_unit) > 0) {
    draft.calendar.time_unit = parse_time_unit(time_unit_named(text)).value_or(TimeUnit::unknown);
    if (draft.calendar.time_unit == TimeUnit::unknown)
      table.fail(row, "the unit must be s, min, h or d, not {}", quote(text));
  }
}

/// Each value stands below its name, or beside it.
void read_settings(ShopDraft& draft, SideTable& side) {
  Table& table = side.table;
  if (table.heading_row() < 0) {
    for (const int row : table.rows())
      for (int column = 1; column < table.grid().width(row); ++column)
        read_setting(draft, table, table.grid().text(row, column - 1), row, column);
    return;
  }
  const int start = side.kind == TableKind::shifts ? -1 : table.take(Role::start, "start", is_date);
  const int time_unit = table.take(Role::time_unit, "unit");
  for (const int column : {start, time_unit})
    if (column >= 0) read_setting(draft, table, table.heading(column), table.rows()[0], column);
}

}  // namespace

void read_calendar_tables(ShopDraft& draft) {
  for (SideTable* side : draft.tables_of({TableKind::shifts, TableKind::holidays, TableKind::calendar})) {
    const bool is_left_out = draft.ignores("calendar") ||
                             (side->kind != TableKind::calendar && draft.ignores(name_of(side->kind)));
    side->is_used = !is_left_out;
    if (is_left_out || side->table.rows().empty()) continue;
    if (side->kind == TableKind::shifts) read_shifts(side->table, draft.calendar.shifts);
    if (!draft.ignores("holidays")) read_holidays(draft, *side);
    read_settings(draft, *side);
  }
}

}  // namespace blockshop::io

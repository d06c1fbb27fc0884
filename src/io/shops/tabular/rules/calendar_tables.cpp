#include <algorithm>

#include "io/shops/tabular/rules/shop_draft.hpp"
#include "io/text/text.hpp"
#include "io/text/typed_dates.hpp"
#include "model/calendar/shifts.hpp"

namespace blockshop::io {
namespace {

constexpr int kLongestHoliday = 366;
constexpr std::size_t kMostShifts = 10'000;
constexpr std::size_t kMostHolidays = 100'000;

bool holds_a_shift(std::string_view text) { return parse_typed_shifts(text).has_value(); }

int time_of_day(const Table& table, int row, int column) {
  const std::string_view text = table.cell(row, column).text;
  // A spreadsheet may show the end of a night shift as a time on its first day.
  if (const TypedDate date = parse_typed_date(text); date.day_first && date.day_first->seconds < 0)
    return static_cast<int>(date.day_first->seconds -
                            day_of(date.day_first->seconds) * std::int64_t{kSecondsPerDay});
  // 6.5 could be 06:30 or 06:50.
  const std::optional<int> time =
      is_number(text) && !parse_whole(text) ? std::nullopt : parse_typed_time(text);
  if (!time) table.fail(row, "{} is not a time of day such as 06:30", quote(text));
  return *time;
}

void read_shifts(Table& table, std::vector<Shift>& shifts) {
  const int days = table.take(Role::days, "days");
  const int from = table.take(Role::from, "from");
  const int to = table.take(Role::to, "to");
  std::vector<int> spans;
  for (int column = 0; column < table.width() && (from < 0 || to < 0); ++column) {
    if (table.is_taken(column) || !table.mostly(column, holds_a_shift)) continue;
    table.take(column, "hours");
    spans.push_back(column);
  }
  // "Mon-Fri" may stand under "Shift".
  const int weekdays = days >= 0 ? days : table.take(Role::shift, "days", [](std::string_view text) {
    return !has_digit(text) && parse_typed_weekdays(text).has_value();
  });
  for (const int row : table.rows()) {
    std::vector<Shift> stated;
    const auto is_closed = [&](int column) { return !has_digit(table.cell(row, column).text); };
    if (spans.empty() && !(is_closed(from) && is_closed(to)))
      stated = shifts_on({0, 1, 2, 3, 4, 5, 6}, time_of_day(table, row, from), time_of_day(table, row, to));
    for (const int column : spans) {
      if (is_closed(column)) continue;
      const std::string_view text = table.cell(row, column).text;
      const std::optional<std::vector<Shift>> span = parse_typed_shifts(text);
      if (!span) table.fail(row, "{} is not a shift such as Mon-Fri 06:00-14:00", quote(text));
      stated.insert(stated.end(), span->begin(), span->end());
    }
    if (weekdays >= 0 && !stated.empty()) {
      const std::string_view text = table.cell(row, weekdays).text;
      const std::optional<std::vector<int>> open = parse_typed_weekdays(text);
      if (!open) table.fail(row, "the days {} are not weekdays such as Mon-Fri or Sat,Sun", quote(text));
      std::erase_if(stated, [&](const Shift& shift) { return std::ranges::count(*open, shift.day) == 0; });
    }
    shifts.insert(shifts.end(), stated.begin(), stated.end());
    table.source().limit(table.grid().line(row), shifts.size(), kMostShifts, "shifts");
  }
}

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
    draft.calendar.unit = parse_time_unit(time_unit(text)).value_or(TimeUnit::unknown);
    if (draft.calendar.unit == TimeUnit::unknown)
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
  const int unit = table.take(Role::time_unit, "unit");
  for (const int column : {start, unit})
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

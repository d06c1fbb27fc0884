#include <algorithm>
#include <cmath>

#include "io/shops/tabular/rules/shop_draft.hpp"
#include "io/text/text.hpp"
#include "io/text/typed_dates.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::io {
namespace {

constexpr std::size_t kMostDownTimes = 1'000'000;

struct StatedDownTime {
  int machine;
  StatedTime from;
  StatedTime to;
};

/// Takes the column of one end of the down times. "From date" and "From time" count as one column.
std::optional<MomentColumn> take_end(ShopDraft& draft, Table& table, Role role, int day_column) {
  const std::vector<int> columns = table.all(role);
  const std::string_view use = role == Role::from ? "from" : "to";
  if (columns.size() == 2 && table.mostly(columns[0], is_date) != table.mostly(columns[1], is_date)) {
    const int day = table.mostly(columns[0], is_date) ? 0 : 1;
    for (const int column : columns) table.take(column, use);
    return draft.cells.moments(table, columns[day], -1, columns[1 - day]);
  }
  const int column = table.take(role, use);
  return column < 0 ? std::nullopt : std::optional(draft.cells.moments(table, column, day_column));
}

/// The end of a down time, for a table that gives its length instead. The length passes on the wall clock.
StatedTime end_after(ShopDraft& draft, const Table& table, int row, StatedTime time, Cell cell) {
  const Number length = draft.cells.length(table, row, cell, "length of the down time", Rounding::up);
  time.text = cell.text;
  if (const Date* from = time.date()) {
    const std::optional<Time> seconds = scaled({length.digits, seconds_in(draft.calendar.time_unit)},
                                               {power_of_ten(length.decimals)}, Rounding::up);
    time.value = Date{std::min(kLastDate, from->seconds + seconds.value_or(kLastDate)), true};
    return time;
  }
  const Number from = std::get<Number>(time.value);
  const int decimals = std::max(from.decimals, length.decimals);
  time.value =
      Number{from.ticks(decimals).value_or(kNoBound) + length.ticks(decimals).value_or(kNoBound), decimals};
  return time;
}

void read_rows(ShopDraft& draft, SideTable& side, const MachineIndex& index,
               std::vector<StatedDownTime>& stated) {
  Table& table = side.table;
  int machine = index.take_column(table);
  if (machine < 0) machine = table.take(Role::machine, "machine");
  const int day = table.take(Role::date, "day", is_date);
  std::optional<MomentColumn> from = take_end(draft, table, Role::from, day);
  std::optional<MomentColumn> to = take_end(draft, table, Role::to, day);
  const int length = to ? -1 : table.take(Role::duration, "length");
  if (!from && day >= 0) from = draft.cells.moments(table, day);
  if (!to && length < 0 && day >= 0) to = draft.cells.moments(table, day);
  if (!from || (!to && length < 0))
    table.source().fail(table.line(), "down times need a beginning and an end");
  side.is_used = false;
  read_or_note(
      table.source(), false,
      [&] {
        draft.require_calendar(*from, false, "");
        if (to) draft.require_calendar(*to, false, "");
        side.is_used = true;
      },
      "table");
  if (!side.is_used) return;

  const DurationColumn lengths(table.grid(), length < 0 ? -1 : table.heading_row(), length);
  std::vector<std::string> unused;
  for (const int row : table.rows()) {
    const std::string_view names = table.cell(row, machine).text;
    if (machine >= 0 && names.empty())
      table.fail(row, "the machine is missing; write 'all' for every machine");
    const std::vector<int> machines = index.find_all(names);
    if (machines.empty()) unused.push_back(quote(names));
    const StatedTime first = draft.cells.moment(*from, row, "beginning", StatedTimes::Kind::down_from);
    StatedTime last = to ? draft.cells.moment(*to, row, "end", StatedTimes::Kind::down_to)
                         : end_after(draft, table, row, first, lengths.cell(row));
    // A down time such as 22:00 to 02:00 ends on the next day.
    if (to && first.date() != nullptr && last.date() != nullptr && !is_date(first.text) &&
        !is_date(last.text) && last.date()->has_time && last.date()->seconds < first.date()->seconds)
      last.value = Date{last.date()->seconds + kSecondsPerDay, true};
    const bool is_for_all = machines == std::vector{MachineIndex::kAll};
    const std::size_t count = is_for_all ? draft.shop().machines.size() : machines.size();
    table.source().limit(first.line, stated.size() + count, kMostDownTimes, "down times");
    for (std::size_t at = 0; at < count; ++at)
      stated.push_back({is_for_all ? static_cast<int>(at) : machines[at], first, last});
  }
  if (!unused.empty()) table.source().note(0, "no step uses the listed machine {}", list_of(unused));
}

}  // namespace

void read_down_times(ShopDraft& draft) {
  const std::vector<SideTable*> tables = draft.tables_of({TableKind::down_times});
  if (tables.empty()) return;
  std::vector<Machine>& machines = draft.shop().machines;
  const MachineIndex index(draft.shop());
  std::vector<StatedDownTime> stated;
  for (SideTable* side : tables) {
    side->is_used = !draft.ignores("down");
    if (side->is_used && !side->table.rows().empty()) read_rows(draft, *side, index, stated);
  }
  for (const StatedDownTime& time : stated) machines[time.machine].down.emplace_back();
  std::vector<std::size_t> filled(machines.size());
  for (const auto& [machine, from, to] : stated)
    draft.times.add_down_time(from, to, machines[machine].label, machines[machine].down[filled[machine]++]);
}

}  // namespace blockshop::io

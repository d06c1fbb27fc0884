#include <algorithm>

#include "io/shops/tabular/rules/shop_draft.hpp"
#include "io/tables/heading_words.hpp"
#include "io/text/text.hpp"
#include "io/text/typed_dates.hpp"
#include "model/calendar/shifts.hpp"

namespace blockshop::io {
namespace {

constexpr std::size_t kMostShifts = 10'000;
constexpr int kLongestUsualShift = 16 * 3600;

bool holds_a_shift(std::string_view text) { return parse_typed_shifts(text).has_value(); }
bool says_no(std::string_view text) { return text == "0" || mentions(text, Word::no); }

int time_of_day(const Table& table, int row, int column) {
  const std::string_view text = table.cell(row, column).text;
  // A spreadsheet may show the end of a night shift as a time on its first day.
  if (const TypedDate date = parse_typed_date(text); date.day_first && date.day_first->seconds < 0)
    return static_cast<int>(date.day_first->seconds -
                            day_of(date.day_first->seconds) * std::int64_t{kSecondsPerDay});
  // A time such as 6.5 could be 06:30 or 06:50.
  const std::optional<int> time =
      is_number(text) && !parse_whole(text) ? std::nullopt : parse_typed_time(text);
  if (!time) table.fail(row, "{} is not a time of day such as 06:30", quote(text));
  return *time;
}

class ShiftTable {
 public:
  explicit ShiftTable(Table& table)
      : table_(table),
        days_(table.take(Role::days, "days")),
        from_(table.take(Role::from, "from")),
        to_(table.take(Role::to, "to")) {
    for (int column = 0; column < table.width(); ++column) {
      if (table.is_taken(column)) continue;
      if ((from_ < 0 || to_ < 0) && table.mostly(column, holds_a_shift)) {
        table.take(column, "hours");
        spans_.push_back(column);
      } else if (table.is_filled(column) && !days_over(column).empty()) {
        table.take(column, "days");
        ticks_.push_back(column);
      } else if (mentions(table.heading(column), Word::worked) && !table.mostly(column, holds_hours)) {
        table.take(column, "worked");
        worked_ = column;
      }
    }
    // "Mon-Fri" may stand under "Shift".
    if (days_ < 0)
      days_ = table.take(Role::shift, "days", [](std::string_view text) {
        return !has_digit(text) && parse_typed_weekdays(text).has_value();
      });
  }

  std::vector<Shift> shifts_in(int row) const {
    if (worked_ >= 0 && says_no(text(row, worked_))) return {};
    std::vector<Shift> shifts = spans_.empty() ? between_columns(row) : in_spans(row);
    if (shifts.empty()) return {};
    for (int column = 0; column < table_.width(); ++column)
      if (const std::string_view name = text(row, column);
          mentions(name, Word::pause) && !has_digit(name) && (column == 0 || column < from_))
        table_.fail(row, "{} would count as work; write two shifts, one on each side of it", quote(name));
    if (days_ >= 0) {
      const std::optional<std::vector<int>> open = parse_typed_weekdays(text(row, days_));
      if (!open)
        table_.fail(row, "the days {} are not weekdays such as Mon-Fri or Sat,Sun", quote(text(row, days_)));
      keep_days(shifts, *open);
    }
    if (!ticks_.empty()) keep_days(shifts, ticked_days(row));
    return shifts;
  }

 private:
  static bool holds_hours(std::string_view text) { return has_digit(text) && text != "0" && text != "1"; }
  static void keep_days(std::vector<Shift>& shifts, const std::vector<int>& days) {
    std::erase_if(shifts, [&](const Shift& shift) { return std::ranges::count(days, shift.day) == 0; });
  }

  std::string_view text(int row, int column) const { return table_.cell(row, column).text; }

  /// The weekdays that head the column.
  std::vector<int> days_over(int column) const {
    const std::string_view heading = table_.heading(column);
    return has_digit(heading) ? std::vector<int>()
                              : parse_typed_weekdays(heading).value_or(std::vector<int>());
  }

  std::vector<int> ticked_days(int row) const {
    std::vector<int> days;
    for (const int column : ticks_)
      if (!states_nothing(text(row, column)) && !says_no(text(row, column)))
        std::ranges::copy(days_over(column), std::back_inserter(days));
    return days;
  }

  std::vector<Shift> between_columns(int row) const {
    if (!has_digit(text(row, from_)) && !has_digit(text(row, to_))) return {};
    const int from = time_of_day(table_, row, from_);
    const int to = time_of_day(table_, row, to_);
    if (from == 0 && to == 0)
      table_.fail(row, "00:00 to 00:00 could be no work or a whole day; leave both empty, or end at 24:00");
    if (to > 0 && to < from && to + kSecondsPerDay - from > kLongestUsualShift)
      table_.source().note(table_.grid().line(row),
                           "the shift ends at {} on the next day; an afternoon is written 16:30 or 4:30 PM",
                           quote(text(row, to_)));
    return shifts_on({0, 1, 2, 3, 4, 5, 6}, from, to);
  }

  std::vector<Shift> in_spans(int row) const {
    std::vector<Shift> shifts;
    for (const int column : spans_) {
      if (!has_digit(text(row, column))) continue;
      std::optional<std::vector<Shift>> span = parse_typed_shifts(text(row, column));
      if (!span) table_.fail(row, "{} is not a shift such as Mon-Fri 06:00-14:00", quote(text(row, column)));
      if (const std::vector<int> days = days_over(column); !days.empty()) keep_days(*span, days);
      shifts.insert(shifts.end(), span->begin(), span->end());
    }
    return shifts;
  }

  Table& table_;
  int days_;
  int from_;
  int to_;
  int worked_ = -1;
  std::vector<int> spans_;  ///< Columns such as "06:00-14:00".
  std::vector<int> ticks_;  ///< Columns that mark the shifts of a weekday.
};

}  // namespace

void read_shifts(Table& table, std::vector<Shift>& shifts) {
  const ShiftTable columns(table);
  for (const int row : table.rows()) {
    for (const Shift& shift : columns.shifts_in(row))
      if (std::ranges::count(shifts, shift) == 0) shifts.push_back(shift);
    table.source().limit(table.grid().line(row), shifts.size(), kMostShifts, "shifts");
  }
}

}  // namespace blockshop::io

#include "io/tables/units.hpp"

#include <algorithm>

#include "io/tables/headings.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

bool names_clock_without_colon(std::string_view heading) {
  const std::string lower = lower_case(heading);
  return std::ranges::any_of(std::initializer_list<std::string_view>{"h.mm", "h,mm", "hhmm", "h.min", "m.ss",
                                                                     "m,ss", "mmss", "min.sec"},
                             [&](std::string_view pattern) { return contains(lower, pattern); });
}

}  // namespace

std::string_view time_unit(std::string_view word) {
  if (word.ends_with('.')) word.remove_suffix(1);
  if (word.size() > 12) return {};
  const std::string lower = lower_case(word);
  if (is_one_of(lower, "ms msec milliseconds")) return "ms";
  if (is_one_of(lower, "s sec secs second seconds sek sekunde sekunden segundos secondes")) return "s";
  if (is_one_of(lower, "m min mins minute minutes minuten minutos minuti")) return "min";
  if (is_one_of(lower, "h hr hrs hour hours hur std stunde stunden hora horas heure heures ore uur godz"))
    return "h";
  if (is_one_of(lower, "d day days tage jour jours dias días")) return "d";
  if (is_one_of(lower, "wk wks weeks wochen")) return "weeks";
  return {};
}

std::string_view unit_in(std::string_view heading) {
  for (std::size_t start = 0, end = 0; start < heading.size(); start = end + 1) {
    for (end = start; end < heading.size() && is_letter(heading[end]);) ++end;
    // A lone letter may be a name, as in "Time D" and "M1".
    const bool is_set_off = heading.size() == 1 || (start > 0 && is_any(heading[start - 1], "([/_")) ||
                            heading.substr(0, start).ends_with(" in ");
    if (end - start < 2 && (!is_set_off || has_digit(heading.substr(end, 2)))) continue;
    if (const std::string_view unit = time_unit(heading.substr(start, end - start)); !unit.empty())
      return unit;
  }
  return {};
}

bool is_row_of_units(const Grid& grid, int row) {
  bool has_unit = false;
  for (int column = 0; column < grid.width(row); ++column) {
    const std::string_view text = grid.text(row, column);
    if (has_digit(text)) return false;
    has_unit |= !time_unit(heading_key(text)).empty() || is_one_of(heading_key(text), "unit units");
  }
  return has_unit;
}

DurationColumn::DurationColumn(const Grid& grid, int heading_row, int column)
    : grid_(&grid), column_(column) {
  if (heading_row < 0 || heading_row + 1 >= grid.rows()) return;
  const int last = heading_row + (has_digit(grid.text(heading_row + 1, column)) ? 0 : 1);
  for (int row = heading_row; row <= last; ++row) {
    const std::string_view text = grid.text(row, column);
    if (names_clock_without_colon(text) && last + 1 < grid.rows() &&
        !contains(grid.text(last + 1, column), ":"))
      grid.source().fail(grid.line(row),
                         "{} says that the durations are clock times, not decimal numbers; write them with a "
                         "colon, as 1:30, or in one unit under another heading",
                         quote(text));
    if (const std::string_view unit = unit_in(text); !unit.empty()) unit_ = unit;
  }
}

Cell DurationColumn::cell(int row) const {
  Cell cell = grid_->cell(row, column_);
  if (cell.unit.empty()) cell.unit = unit_;
  return cell;
}

}  // namespace blockshop::io

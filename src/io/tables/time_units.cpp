#include "io/tables/time_units.hpp"

#include <algorithm>

#include "io/tables/durations.hpp"
#include "io/text/limits.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

bool names_clock_without_colon(std::string_view heading) {
  const std::string lower = lower_case(heading);
  return std::ranges::any_of(std::initializer_list<std::string_view>{"h.mm", "h,mm", "hhmm", "h.min", "m.ss",
                                                                     "m,ss", "mmss", "min.sec"},
                             [&](std::string_view pattern) { return contains(lower, pattern); });
}

/// The column to the right, or else the one that is headed "Unit" and follows no other numbers.
int find_column_of_time_units(const Grid& grid, int heading_row, int column) {
  if (holds_time_units(grid, heading_row, column + 1)) return column + 1;
  if (has_digit(grid.text(heading_row, column))) return -1;
  for (int other = 0; other < std::min(grid.width(heading_row), kMaxTitleRows); ++other) {
    const int rank = rank_as(grid.text(heading_row, other), Role::time_unit);
    if (rank == 0 || !holds_time_units(grid, heading_row, other)) continue;
    const std::string_view left = grid.text(heading_row, other - 1);
    const bool follows_times = rank_as(left, Role::duration) > 0 || rank_as(left, Role::setup) > 0;
    if (rank == 1 || follows_times || !is_duration(grid.text(heading_row + 1, other - 1))) return other;
  }
  return -1;
}

}  // namespace

std::string_view time_unit_named(std::string_view word) {
  if (word.ends_with('.')) word.remove_suffix(1);
  if (word.size() > 12) return {};
  const std::string lower = lower_case(word);
  if (is_one_of(lower, "ms msec milliseconds")) return "ms";
  if (is_one_of(lower, "s sec secs second seconds sek sekunde sekunden segundos secondes seg secondi 秒"))
    return "s";
  if (is_one_of(lower, "m min mins minute minutes minuten minutos minuti minuto mn 分 分钟 分鐘"))
    return "min";
  if (is_one_of(lower,
                "h hr hrs hour hours hur std stunde stunden hora horas heure heures ore uur godz 小时 小時"))
    return "h";
  if (is_one_of(lower, "d day days tage jour jours dias días giorni 天")) return "d";
  if (is_one_of(lower, "wk wks weeks wochen")) return "weeks";
  return {};
}

std::int64_t milliseconds_in(std::string_view time_unit) {
  for (const auto& [name, milliseconds] : {std::pair<std::string_view, std::int64_t>{"ms", 1},
                                           {"s", 1'000},
                                           {"min", 60'000},
                                           {"h", 3'600'000},
                                           {"d", 86'400'000},
                                           {"weeks", 604'800'000}})
    if (time_unit == name) return milliseconds;
  return 0;
}

std::string_view time_unit_in(std::string_view heading) {
  std::string narrow;
  if (!is_ascii(heading)) heading = narrow = narrowed(heading);
  // "Std time" is a standard time, and "Min lot" a least lot: a unit in brackets says more.
  if (const std::size_t bracket = heading.find_first_of("([", 1); bracket != std::string_view::npos)
    if (const std::string_view time_unit = time_unit_in(heading.substr(bracket, 100)); !time_unit.empty())
      return time_unit;
  std::string_view found;
  for (std::size_t start = 0, end = 0; start < heading.size(); start = end + 1) {
    for (end = start; end < heading.size() && is_letter(heading[end]);) ++end;
    // A lone letter may be a name, as in "Time D" and "M1".
    const bool is_set_off = heading.size() == 1 || (start > 0 && is_any(heading[start - 1], "([/_")) ||
                            (start == 0 && heading.substr(end).starts_with('/')) ||
                            heading.substr(0, start).ends_with(" in ");
    if (end - start < 2 && (!is_set_off || has_digit(heading.substr(end, 2)))) continue;
    const std::string_view word = heading.substr(start, end - start);
    const bool is_adjective =
        start == 0 && is_one_of(lower_case(word), "std min second") &&
        is_one_of(skeleton(heading.substr(std::min(end + 1, heading.size()))).substr(0, 3),
                  "tim dur run set cyc min hou hrs sec");
    if (found.empty() && !is_adjective) found = time_unit_named(word);
  }
  return found;
}

bool is_row_of_time_units(const Grid& grid, int row) {
  bool has_time_unit = false;
  bool has_word = false;
  for (int column = 0; column < grid.width(row); ++column) {
    std::string_view text = grid.text(row, column);
    if (has_digit(text)) return false;
    has_time_unit |= !time_unit_named(heading_key(text)).empty() ||
                     is_one_of(heading_key(text), "unit units") ||
                     (per_piece(text).pieces > 0 && !time_unit_in(text).empty()) || contains(text, ":mm");
    if (text.size() > 1 && is_any(text[0], "([") && is_any(text.back(), ")]"))
      text = trim(text.substr(1, text.size() - 2));
    has_word |= !is_blank(text) && text.find_first_not_of("-_./#") != std::string_view::npos && text != "−";
  }
  return has_time_unit || !has_word;
}

bool holds_time_units(const Grid& grid, int heading_row, int column) {
  const std::string_view heading = heading_row < 0 ? "" : grid.text(heading_row, column);
  int time_units = 0;
  int others = 0;
  bool is_plain = heading.empty() || rank_as(heading, Role::time_unit) == 1;
  for (int row = heading_row + 1; row < std::min(grid.rows(), heading_row + kMaxTitleRows); ++row) {
    const std::string_view text = grid.text(row, column);
    if (text.empty()) continue;
    const bool is_time_unit = !time_unit_named(text).empty();
    ++(is_time_unit ? time_units : others);
    is_plain |= is_time_unit && (text.size() > 1 || text == "h" ||
                                 (rank_as(heading, Role::time_unit) > 0 && is_one_of(text, "H s")));
  }
  return is_plain && time_units > others;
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
    if (const std::string_view time_unit = time_unit_in(text); !time_unit.empty()) time_unit_ = time_unit;
    if (contains(lower_case(text), "m:ss")) time_unit_ = "min";
    if (contains(lower_case(text), "h:mm")) time_unit_ = "h";
    if (const PerPiece said = io::per_piece(text); said.pieces > 0) per_piece_ = said;
  }
  if (per_piece_.is_rate && time_unit_.empty()) time_unit_ = "h";
  if (time_unit_.empty()) column_of_time_units_ = find_column_of_time_units(grid, heading_row, column);
}

Cell DurationColumn::cell(int row) const {
  Cell cell = grid_->cell(row, column_);
  if (cell.time_unit.empty())
    cell.time_unit =
        column_of_time_units_ < 0 ? time_unit_ : time_unit_named(grid_->text(row, column_of_time_units_));
  return cell;
}

}  // namespace blockshop::io

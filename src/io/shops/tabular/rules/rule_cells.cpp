#include "io/shops/tabular/rules/rule_cells.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/tables/durations.hpp"
#include "io/tables/heading_words.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"
#include "io/text/typed_dates.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::io {
namespace {

/// A number is taken for a day only within the years 2010 to 2050. These count days since 1970.
constexpr int kFirstLikelyDay = 14'610;
constexpr int kLastLikelyDay = 29'220;
constexpr int kLongestHorizon = 730;

/// Reads 20270104, or a spreadsheet's count of days, whose fraction is the time.
std::optional<Date> numbered_day(Cell cell, int epoch_day) {
  const Number number = parse_number(cell.text, cell.typed ? '.' : 0);
  if (number.fault == Number::Fault::not_a_number) return std::nullopt;
  if (const auto digits = static_cast<int>(std::min<Time>(number.digits, 99'999'999));
      number.valid() && number.decimals == 0 && digits / 1'000'000 == 20)
    return make_date(digits / 10'000, digits / 100 % 100, digits % 100);
  // A time of day has more decimals than a duration may have.
  const Number rough = parse_number(cell.text.substr(0, 14), cell.typed ? '.' : 0);
  const double days = static_cast<double>(rough.digits) / std::pow(10.0, rough.decimals) + epoch_day;
  if (!rough.valid() || days < kFirstLikelyDay || days > kLastLikelyDay) return std::nullopt;
  return Date{std::llround(days * kSecondsPerDay), rough.decimals > 0};
}

std::optional<int> clock_in(std::string_view text) {
  return is_number(text) ? std::nullopt : parse_typed_time(text);
}

}  // namespace

std::optional<Time> scaled(std::initializer_list<Time> factors, std::initializer_list<Time> divisors,
                           Rounding rounding) {
  using Wide = __int128;
  const auto product = [](std::initializer_list<Time> numbers) -> std::optional<Wide> {
    Wide exact = 1;
    double rough = 1;
    for (const Time number : numbers) {
      if ((rough *= static_cast<double>(number)) > 1e37) return std::nullopt;
      exact *= number;
    }
    return exact;
  };
  const std::optional<Wide> above = product(factors);
  const std::optional<Wide> below = product(divisors);
  if (!above || !below || *below == 0) return std::nullopt;
  const Wide result = (*above + (rounding == Rounding::up ? *below - 1 : 0)) / *below;
  return result > kMaxTotalTime ? std::nullopt : std::optional(static_cast<Time>(result));
}

Time power_of_ten(int exponent) { return Number{1, 0}.ticks(exponent).value_or(kNoBound); }

bool states_nothing(std::string_view text) {
  return is_blank(text) || (text.size() < 5 && is_one_of(lower_case(text), "nan nat na null none <na>"));
}

bool states_no_limit(std::string_view text) { return text == "∞" || mentions(text, Word::unlimited); }

void read_or_note(const Source& source, bool is_needed, const std::function<void()>& read,
                  std::string_view what) {
  try {
    read();
  } catch (const InputError& error) {
    if (is_needed) throw;
    if (source.options().on_note)
      source.options().on_note(fmt::format("{}. The {} is ignored", error.what(), what));
  }
}

void RuleCells::set_shop(std::string_view time_unit, int decimals, double work,
                         std::optional<std::int64_t> start) {
  time_unit_ = time_unit;
  decimals_ = decimals;
  work_ = work;
  start_ = start;
}

void RuleCells::offer_start(std::int64_t release) {
  if (start_ && !starts_at_release_) return;
  start_ = std::min(start_.value_or(release), release);
  starts_at_release_ = true;
}

char RuleCells::mark_of(const Table& table, Cell cell) const {
  if (cell.typed) return '.';
  const char given = table.source().options().decimal_mark.c_str()[0];
  return given != 0 ? given : parse_number(cell.text).doubtful_mark != 0 ? mark_ : '\0';
}

void RuleCells::require_value(const Table& table, int row, Cell cell, const Number& number,
                              std::string_view what) const {
  if (states_nothing(cell.text)) table.fail(row, "the {} is missing", what);
  if (const std::string error = cell_error(cell.text); !error.empty())
    table.fail(row, "the {} {}", what, error);
  if (!number.valid()) table.fail(row, "the {} {} {}", what, quote(cell.text), describe(number.fault));
  if (number.doubtful_mark == ',' || (number.doubtful_mark == '.' && table.grid().delimiter == ';'))
    table.fail(row,
               "in the {} {}, '{}' could mark decimals or thousands; say which mark is for decimals with "
               "`--decimal-mark`",
               what, quote(cell.text), number.doubtful_mark);
}

Number RuleCells::amount(const Table& table, int row, int column, std::string_view what) const {
  Cell cell = table.cell(row, column);
  if (const std::size_t end = cell.text.find_last_of("0123456789") + 1;
      end > 0 && end < cell.text.size() && mentions(cell.text.substr(end), Word::piece))
    cell.text = cell.text.substr(0, end);
  const Number number = parse_number(cell.text, mark_of(table, cell));
  require_value(table, row, cell, number, what);
  if (number.digits < 0) table.fail(row, "the {} {} is negative", what, quote(cell.text));
  return number;
}

int RuleCells::whole(const Table& table, int row, int column, std::string_view what, int least,
                     int most) const {
  const Time value = amount(table, row, column, what).ticks(0).value_or(-1);
  if (value < least || value > most)
    table.fail(row, "the {} {} is not a whole number from {} to {}", what,
               quote(table.cell(row, column).text), least, most);
  return static_cast<int>(value);
}

Number RuleCells::length(const Table& table, int row, Cell cell, std::string_view what, Rounding rounding,
                         bool may_be_negative) {
  auto [number, time_unit] = read_duration(cell.text, mark_of(table, cell));
  require_value(table, row, cell, number, what);
  if (number.digits < 0 && !may_be_negative) table.fail(row, "the {} {} is negative", what, quote(cell.text));
  if (time_unit == kShortClock && time_unit_ != kShortClock)
    time_unit = cell.time_unit == "min" ? "s" : "min";
  if (time_unit.empty()) time_unit = cell.time_unit;
  // Beside minutes, 1:30 is in hours and minutes.
  if (time_unit_ == kShortClock && time_unit == "min") return number;
  if (number.digits == 0 || time_unit == time_unit_ ||
      (milliseconds_in(time_unit) == 0 && time_unit_ != kShortClock))
    return number;
  if (milliseconds_in(time_unit_) > 0) return converted(table, row, cell, number, time_unit, rounding);

  if (time_unit_ == kShortClock || contains(cell.text, ":") ||
      (!assumed_time_unit_.empty() && time_unit != assumed_time_unit_))
    table.fail(
        row,
        "the {} {} may not be in the unit of the durations; give theirs with `--time-unit s, min, h or d`",
        what, quote(cell.text));
  if (std::exchange(assumed_time_unit_, time_unit).empty())
    table.source().note(table.grid().line(row),
                        "the durations state no unit, and are taken to be in {0}, as this {1} is; "
                        "`--time-unit` says otherwise",
                        time_unit, what);
  return number;
}

Number RuleCells::converted(const Table& table, int row, Cell cell, Number number, std::string_view time_unit,
                            Rounding rounding) {
  const auto in_ticks = [&](int decimals, Rounding towards) {
    const std::optional<Time> ticks =
        scaled({std::abs(number.digits), milliseconds_in(time_unit), power_of_ten(decimals)},
               {power_of_ten(number.decimals), milliseconds_in(time_unit_)}, towards);
    if (!ticks) table.fail(row, "{} is past the limit of 2e{}", quote(cell.text), 18 - decimals);
    return number.digits < 0 ? -*ticks : *ticks;
  };
  const int finest = std::max(decimals_, kDecimalsOfRounding);
  for (int decimals = 0; decimals <= std::max(finest, number.decimals); ++decimals)
    if (in_ticks(decimals, Rounding::up) == in_ticks(decimals, Rounding::down))
      return {in_ticks(decimals, rounding), decimals};
  if (!std::exchange(told_of_rounding_, true))
    table.source().note(table.grid().line(row),
                        "times such as {} are rounded to {} decimals of the durations' unit, {}",
                        quote(cell.text), finest, time_unit_);
  return {in_ticks(finest, rounding), finest};
}

void RuleCells::settle_date_order(const Table& table, int row, std::string_view text, bool has_dots) {
  if (const std::string& given = table.source().options().date_order; !given.empty()) {
    date_order_ = given == "dmy" ? DateOrder::day_first : DateOrder::month_first;
    return;
  }
  std::string_view day_first;
  std::string_view month_first;
  for (const Grid* grid : grids_) {
    for (int other = 0; other < grid->rows(); ++other) {
      for (int column = 0; column < grid->width(other); ++column) {
        const std::string_view cell = grid->text(other, column);
        // A version or a part may be numbered 13.1.10.
        if (cell.size() < 8 && contains(cell, ".")) continue;
        const TypedDate date = parse_typed_date(cell);
        if (date.day_first.has_value() != date.month_first.has_value())
          (date.day_first ? day_first : month_first) = cell;
      }
    }
  }
  if (!day_first.empty() && !month_first.empty())
    table.fail(
        row, "{} has the day first and {} the month; mend one, and settle {} with `--date-order dmy or mdy`",
        quote(day_first), quote(month_first), quote(text));
  if (day_first.empty() && month_first.empty() && !has_dots)
    table.fail(
        row, "in the date {} the day or the month could come first; say which with `--date-order dmy or mdy`",
        quote(text));
  date_order_ = month_first.empty() ? DateOrder::day_first : DateOrder::month_first;
}

Date RuleCells::date(const Table& table, int row, int column, std::string_view what) {
  const Cell cell = table.cell(row, column);
  const TypedDate typed = parse_typed_date(cell.text);
  if (!typed.valid()) {
    if (const std::optional<Date> day = numbered_day(cell, table.grid().epoch_day)) return *day;
    require_value(table, row, cell, {}, what);
    table.fail(row, "the {} {} is not a date such as 2027-01-04 or 2027-01-04 06:30", what, quote(cell.text));
  }
  if (typed.day_first != typed.month_first && date_order_ == DateOrder::unknown)
    settle_date_order(table, row, cell.text, typed.has_dots);
  std::optional<Date> date = date_order_ == DateOrder::month_first ? typed.month_first : typed.day_first;
  if (!date)
    table.fail(row, "the {} {} is no date with the {} first; see `--date-order`", what, quote(cell.text),
               date_order_ == DateOrder::month_first ? "month" : "day");
  date->has_time |= cell.time_unit == kShowsTimeOfDay;
  return *date;
}

/// Whether the column's numbers stand for days. They must lie near the start, or else near each other and far
/// beyond the end of all work.
bool RuleCells::holds_day_numbers(const Table& table, int column) const {
  if (!time_unit_in(table.heading(column)).empty()) return false;
  std::int64_t first = start_.value_or(kLastDate);
  std::int64_t last = start_.value_or(kFirstDate);
  bool is_beyond_work = true;
  bool has_any = false;
  for (const int row : table.rows()) {
    const Cell cell = table.cell(row, column);
    if (!is_number(cell.text)) continue;
    const std::optional<Date> day = numbered_day(cell, table.grid().epoch_day);
    if (!day) return false;
    has_any = true;
    first = std::min(first, day->seconds);
    last = std::max(last, day->seconds);
    is_beyond_work &=
        2 * work_ < static_cast<double>(parse_whole(cell.text.substr(0, 8)).value_or(kFirstLikelyDay));
  }
  return has_any && last - first < std::int64_t{kLongestHorizon} * kSecondsPerDay &&
         (start_ || is_beyond_work);
}

MomentColumn RuleCells::moments(const Table& table, int column, int day_column, int clock_column) const {
  MomentColumn moments{&table,     column,       DurationColumn(table.grid(), table.heading_row(), column),
                       day_column, clock_column, holds_day_numbers(table, column)};
  if (moments.has_day_numbers)
    table.source().note(table.line(),
                        "the numbers under {} are taken for dates; a unit in the heading makes them times",
                        table.name(column));
  moments.has_dates =
      moments.has_day_numbers || day_column >= 0 ||
      std::ranges::any_of(table.rows(), [&](int row) { return is_date(table.cell(row, column).text); });
  note_doubts(moments);
  return moments;
}

void RuleCells::note_doubts(const MomentColumn& moments) const {
  const Table& table = *moments.table;
  const std::string_view time_unit = time_unit_in(table.heading(moments.column));
  if (start_ && !moments.has_dates &&
      table.mostly(moments.column, [](std::string_view text) { return is_number(text); }) &&
      (time_unit.empty() ? starts_at_release_ : time_unit == "d"))
    table.source().note(table.line(), "the numbers under {} are taken for working time since the start{}",
                        table.name(moments.column), time_unit.empty() ? "" : ", with 24 hours to a day");
}

StatedTime RuleCells::moment(const MomentColumn& moments, int row, std::string_view what,
                             StatedTimes::Kind kind) {
  using Kind = StatedTimes::Kind;
  const Table& table = *moments.table;
  const Cell cell = moments.lengths.cell(table.grid().merged_row(row, moments.column));
  StatedTime stated{{}, &table.source(), table.grid().line(row), cell.text};
  const std::optional<int> clock = clock_in(cell.text);
  if (clock && moments.day_column >= 0) {
    stated.value = Date{
        day_of(date(table, row, moments.day_column, "day").seconds) * std::int64_t{kSecondsPerDay} + *clock,
        true};
  } else if (clock && start_ && contains(cell.text, ":") && milliseconds_in(cell.time_unit) == 0) {
    stated.value = Date{day_of(*start_) * std::int64_t{kSecondsPerDay} + *clock, true};
  } else if (is_number(cell.text) ? !moments.has_day_numbers : is_duration(cell.text)) {
    // Among dates, a number is more often a slip than a time.
    if (moments.has_dates && is_number(cell.text) && parse_whole(cell.text) != 0 &&
        numbered_day(cell, table.grid().epoch_day))
      table.fail(row, "the {} {} could be a date or a time; write it as the other dates are", what,
                 quote(cell.text));
    const bool is_earliest = kind == Kind::release || kind == Kind::down_to;
    stated.value =
        length(table, row, cell, what, is_earliest ? Rounding::up : Rounding::down, kind != Kind::release);
  } else {
    Date day = date(table, row, moments.column, what);
    if (const std::string_view text = table.cell(row, moments.clock_column).text; !states_nothing(text)) {
      const std::optional<int> time = parse_typed_time(text);
      if (!time) table.fail(row, "{} is not a time of day such as 06:30", quote(text));
      day = {day_of(day.seconds) * std::int64_t{kSecondsPerDay} + *time, true};
    }
    stated.value = day;
  }
  return stated;
}

}  // namespace blockshop::io

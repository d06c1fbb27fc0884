#pragma once

#include <functional>
#include <initializer_list>
#include <optional>
#include <vector>

#include "io/shops/stated_times.hpp"
#include "io/shops/tabular/table.hpp"
#include "io/tables/time_units.hpp"

// The values in the columns of rules. `what` is a value's name in messages, such as "due date".
namespace blockshop::io {

/// What a lot or a conversion is rounded to, unless the file is finer.
inline constexpr int kDecimalsOfRounding = 3;

enum class Rounding { up, down };

/// The product of `factors` over that of `divisors`, none of which is negative. Nothing past the limit on
/// times.
std::optional<Time> scaled(std::initializer_list<Time> factors, std::initializer_list<Time> divisors,
                           Rounding rounding);

Time power_of_ten(int exponent);

/// Whether the text is blank, or what programs write for a missing value.
bool states_nothing(std::string_view text);

/// Whether the text is a word such as "unlimited".
bool states_no_limit(std::string_view text);

/// Runs `read`. If that refuses a column and `is_needed` is false, the refusal becomes a note.
void read_or_note(const Source& source, bool is_needed, const std::function<void()>& read,
                  std::string_view what = "column");

/// A column of numbers or dates, whose days and times of day may be in two columns.
struct MomentColumn {
  const Table* table;
  int column;
  DurationColumn lengths;
  int day_column = -1;           ///< For cells that hold only a time of day.
  int clock_column = -1;         ///< For cells that hold only a day.
  bool has_day_numbers = false;  ///< 46391 and 20270104 are days.
  bool has_dates = false;
};

class RuleCells {
 public:
  /// `mark` is the decimal mark that the durations show, or 0. Any date in `grids` may show whether days or
  /// months come first.
  RuleCells(std::vector<const Grid*> grids, char mark) : grids_(std::move(grids)), mark_(mark) {}

  /// `time_unit` is as in TimeReading. `work` is the sum of all durations, in that unit of time.
  void set_shop(std::string_view time_unit, int decimals, double work, std::optional<std::int64_t> start);

  /// The earliest release that is a date, which is the start unless one is given.
  void offer_start(std::int64_t release);

  /// Reads a number that is not negative. It may be followed by a word such as "pcs".
  Number amount(const Table& table, int row, int column, std::string_view what) const;
  int whole(const Table& table, int row, int column, std::string_view what, int least, int most) const;

  /// Reads a length of time, and converts it to the shop's unit of time.
  Number length(const Table& table, int row, Cell cell, std::string_view what, Rounding rounding,
                bool may_be_negative = false);

  Date date(const Table& table, int row, int column, std::string_view what);

  MomentColumn moments(const Table& table, int column, int day_column = -1, int clock_column = -1) const;
  StatedTime moment(const MomentColumn& moments, int row, std::string_view what, StatedTimes::Kind kind);

 private:
  enum class DateOrder { unknown, day_first, month_first };

  char mark_of(const Table& table, Cell cell) const;
  void require_value(const Table& table, int row, Cell cell, const Number& number,
                     std::string_view what) const;
  Number converted(const Table& table, int row, Cell cell, Number number, std::string_view time_unit,
                   Rounding rounding);
  void note_doubts(const MomentColumn& moments) const;
  bool holds_day_numbers(const Table& table, int column) const;
  void settle_date_order(const Table& table, int row, std::string_view text, bool has_dots);

  std::vector<const Grid*> grids_;
  char mark_;
  std::string_view time_unit_;
  int decimals_ = 0;
  double work_ = 0;
  std::optional<std::int64_t> start_;
  bool starts_at_release_ = false;
  DateOrder date_order_ = DateOrder::unknown;
  std::string_view assumed_time_unit_;  ///< For durations that state none: the first that a rule states.
  bool told_of_rounding_ = false;
};

}  // namespace blockshop::io

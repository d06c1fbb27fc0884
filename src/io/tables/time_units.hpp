#pragma once

#include <cstdint>
#include <string_view>

#include "io/tables/grid.hpp"
#include "io/tables/headings.hpp"

// Units of time, and where a table states them.
namespace blockshop::io {

/// The unit of time that a word such as "mins" stands for, or "".
std::string_view time_unit_named(std::string_view word);

/// The length of a unit of time from time_unit_named(). Zero for any other text.
std::int64_t milliseconds_in(std::string_view time_unit);

/// The unit of time in a heading such as "Time 1 (h)" or "duration_min", or "".
std::string_view time_unit_in(std::string_view heading);

/// Whether the row gives the columns' units of time. A row with nothing but dashes counts too.
bool is_row_of_time_units(const Grid& grid, int row);

/// Whether the column's first cells are units of time. S, M and D alone could be sizes, shifts or metres, so
/// they count only if the heading says more.
bool holds_time_units(const Grid& grid, int heading_row, int column);

/// A column of times, with the unit of time that its heading, the row below that or another column gives
/// them.
class DurationColumn {
 public:
  /// `heading_row` may be -1. Refuses a heading such as "hh.mm", under which 1.30 is no decimal number.
  DurationColumn(const Grid& grid, int heading_row, int column);

  Cell cell(int row) const;
  /// The column that gives the unit of time of each row, or -1.
  int column_of_time_units() const { return column_of_time_units_; }
  PerPiece per_piece() const { return per_piece_; }

 private:
  const Grid* grid_;
  int column_;
  int column_of_time_units_ = -1;
  std::string_view time_unit_;
  PerPiece per_piece_;
};

}  // namespace blockshop::io

#pragma once

#include <cstdint>
#include <string_view>

#include "io/tables/grid.hpp"
#include "io/tables/headings.hpp"

// Units of time, and where a table states them.
namespace blockshop::io {

/// The unit that a word such as "mins" stands for, or "".
std::string_view time_unit(std::string_view word);

/// Of a unit from time_unit(). Zero for any other text.
std::int64_t milliseconds_in(std::string_view unit);

/// The unit in a heading such as "Time 1 (h)" or "duration_min", or "".
std::string_view unit_in(std::string_view heading);

/// Also one that has nothing but dashes.
bool is_row_of_units(const Grid& grid, int row);

/// By its first cells. There S, M and D alone could be sizes, shifts or metres, unless the heading says more.
bool holds_time_units(const Grid& grid, int heading_row, int column);

/// A column of times, with the unit that its heading, the row below that or a column of units gives them.
class DurationColumn {
 public:
  /// `heading_row` may be -1. Refuses a heading such as "hh.mm", under which 1.30 is no decimal number.
  DurationColumn(const Grid& grid, int heading_row, int column);

  Cell cell(int row) const;
  /// Or -1.
  int column_of_units() const { return column_of_units_; }
  PerPiece per_piece() const { return per_piece_; }

 private:
  const Grid* grid_;
  int column_;
  int column_of_units_ = -1;
  std::string_view unit_;
  PerPiece per_piece_;
};

}  // namespace blockshop::io

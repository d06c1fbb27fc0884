#pragma once

#include <string_view>

#include "io/tables/grid.hpp"

// Units of time. Blockshop converts none: it finds them to make sure that a file has only one.
namespace blockshop::io {

/// The unit that a word such as "mins" stands for, or "".
std::string_view time_unit(std::string_view word);

/// The unit in a heading such as "Time 1 (h)" or "duration_min", or "".
std::string_view unit_in(std::string_view heading);

bool is_row_of_units(const Grid& grid, int row);

/// A column of durations, with the unit that its heading or the row of units below that gives them.
class DurationColumn {
 public:
  /// `heading_row` may be -1. Refuses a heading such as "hh.mm", under which 1.30 is no decimal number.
  DurationColumn(const Grid& grid, int heading_row, int column);

  Cell cell(int row) const;

 private:
  const Grid* grid_;
  int column_;
  std::string_view unit_;
};

}  // namespace blockshop::io

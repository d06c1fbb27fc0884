#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/source.hpp"

namespace blockshop::io {

/// Stands in for the unit of time in a date whose format shows the time of day, also where that is midnight.
inline constexpr std::string_view kShowsTimeOfDay = "hh:mm";

struct Cell {
  std::string_view text;
  /// Excel or JSON holds it as a number, so a point in it is a decimal point.
  bool typed = false;
  /// The unit of time, where something other than the text gives it, such as the cell's format. It comes from
  /// time_unit_named().
  std::string_view time_unit{};
};

/// Rows of cells, from delimited text, a sheet or JSON records. Empty rows and ruled lines are left out.
class Grid {
 public:
  explicit Grid(Source source) : source_(std::move(source)) {}

  /// Appends to the open row.
  void add(Cell cell, int line);
  /// The cells of the open row so far.
  int open_cells() const { return static_cast<int>(ends_.size() - starts_.back()); }
  void end_row(int line);
  void merge(int column, int first_line, int last_line) { merged_[{column, first_line}] = last_line; }

  const Source& source() const { return source_; }
  int rows() const { return static_cast<int>(lines_.size()); }
  int line(int row) const { return lines_[row]; }
  /// The count of the row's cells, up to the last that is not empty.
  int width(int row) const { return static_cast<int>(starts_[row + 1] - starts_[row]); }
  int filled(int row) const;
  /// Whether two rows are equal in every cell.
  bool are_equal(int row, int other) const;

  /// The cell's text. Empty for a column that the row does not have, -1 included.
  std::string_view untrimmed(int row, int column) const;
  std::string_view text(int row, int column) const;
  Cell cell(int row, int column) const;
  /// The cell's text, or that of the cell above with which it is merged.
  std::string_view merged_text(int row, int column) const { return text(merged_row(row, column), column); }
  /// The row that holds that text.
  int merged_row(int row, int column) const;
  /// Whether an empty row or a ruled line comes just before the row.
  bool follows_gap(int row) const;

  std::size_t values() const { return added_; }
  std::size_t bytes() const { return text_.size(); }

  /// What separates the cells of delimited text, or 0.
  char delimiter = 0;
  /// The day that a spreadsheet stores as 0, in days since 1970.
  int epoch_day = -25'569;

 private:
  std::string_view stored(std::size_t index) const;

  Source source_;
  std::string text_;
  std::vector<std::uint32_t> ends_;  ///< Where each cell ends in text_.
  std::vector<bool> typed_;
  std::vector<std::uint8_t> time_units_;  ///< Per cell, in time_unit_names_.
  std::vector<std::string_view> time_unit_names_;
  std::map<std::pair<int, int>, int> merged_;  ///< The last line, by column and first line.
  std::vector<std::uint32_t> starts_{0};       ///< Where each row starts in ends_.
  std::vector<int> lines_;
  std::size_t added_ = 0;
};

}  // namespace blockshop::io

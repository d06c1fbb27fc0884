#include "io/tables/grid.hpp"

#include <algorithm>

#include "io/text/limits.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {

void Grid::add(Cell cell, int line) {
  source_.limit(line, ++added_, kMaxValues, "cells");
  source_.limit(line, text_.size() + cell.text.size(), kMaxFileBytes, "bytes of text");
  text_ += cell.text;
  ends_.push_back(text_.size());
  typed_.push_back(cell.typed);
  const auto time_unit = std::ranges::find(time_unit_names_, cell.time_unit) - time_unit_names_.begin();
  if (time_unit == std::ssize(time_unit_names_)) time_unit_names_.push_back(cell.time_unit);
  time_units_.push_back(static_cast<std::uint8_t>(time_unit));
}

void Grid::end_row(int line) {
  const std::size_t first = starts_.back();
  std::size_t end = ends_.size();
  while (end > first && trim(stored(end - 1)).empty()) --end;
  const std::string_view all = std::string_view(text_).substr(first == 0 ? 0 : ends_[first - 1]);
  if (contains(all, "--") && all.find_first_not_of("-=+:| \t") == std::string_view::npos) end = first;
  ends_.resize(end);
  typed_.resize(end);
  time_units_.resize(end);
  text_.resize(end == 0 ? 0 : ends_.back());
  if (end == first) return;
  source_.limit(line, lines_.size() + 1, kMaxRows, "rows");
  starts_.push_back(end);
  lines_.push_back(line);
}

int Grid::filled(int row) const {
  int count = 0;
  for (int column = 0; column < width(row); ++column) count += !text(row, column).empty();
  return count;
}

bool Grid::are_equal(int row, int other) const {
  if (width(row) != width(other)) return false;
  for (int column = 0; column < width(row); ++column)
    if (text(row, column) != text(other, column)) return false;
  return true;
}

std::string_view Grid::stored(std::size_t index) const {
  const std::size_t start = index == 0 ? 0 : ends_[index - 1];
  return {text_.data() + start, ends_[index] - start};
}

std::string_view Grid::untrimmed(int row, int column) const {
  return column < 0 || column >= width(row) ? "" : stored(starts_[row] + column);
}

std::string_view Grid::text(int row, int column) const { return trim(untrimmed(row, column)); }

Cell Grid::cell(int row, int column) const {
  const std::string_view content = text(row, column);
  if (content.empty()) return {};
  const std::size_t index = starts_[row] + column;
  return {content, typed_[index], time_unit_names_[time_units_[index]]};
}

int Grid::merged_row(int row, int column) const {
  const auto after = merged_.upper_bound({column, line(row)});
  if (after == merged_.begin() || !text(row, column).empty()) return row;
  const auto& [start, last_line] = *std::prev(after);
  if (start.first != column || last_line < line(row)) return row;
  const auto top = std::lower_bound(lines_.begin(), lines_.begin() + row, start.second) - lines_.begin();
  return static_cast<int>(top);
}

bool Grid::follows_gap(int row) const {
  if (row == 0) return false;
  auto lines = line(row) - line(row - 1);
  // A quoted cell of delimited text may take several lines.
  for (std::size_t index = starts_[row - 1]; delimiter != 0 && index < starts_[row]; ++index)
    lines -= static_cast<int>(std::ranges::count(stored(index), '\n'));
  return lines > 1;
}

}  // namespace blockshop::io

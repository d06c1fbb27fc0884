#pragma once

#include <initializer_list>
#include <map>
#include <string_view>
#include <vector>

#include "io/tables/grid.hpp"

namespace blockshop::io {

/// A table's first rows of steps, for questions about what its columns hold. An empty cell repeats the one
/// above it, as a merged cell does. Column -1 holds one value throughout.
class ColumnSample {
 public:
  using Key = std::initializer_list<int>;

  ColumnSample(const Grid& grid, int heading_row);

  const std::vector<std::string_view>& values(int column) const;
  bool is_empty(int column) const;
  /// Whether most cells that are not blank pass the test. False if all are blank.
  bool mostly(int column, bool (*holds)(std::string_view)) const;
  /// How many different values the columns have, taken together.
  std::size_t distinct(Key columns) const;
  bool is_unique(Key columns) const { return distinct(columns) == rows_.size(); }
  /// Whether rows that are equal in `column` are equal in `other`.
  bool determines(int column, int other) const { return distinct({column}) == distinct({column, other}); }
  /// Whether the rows of each value are next to each other.
  bool is_grouped(int column) const;

  /// How often a value is above, and how often below, the one before it in its group.
  struct Trend {
    int rises = 0;
    int falls = 0;
  };
  Trend trend(int column, int group_column) const;

 private:
  const Grid& grid_;
  std::vector<int> rows_;
  mutable std::map<int, std::vector<std::string_view>> values_;
};

}  // namespace blockshop::io

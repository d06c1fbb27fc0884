#pragma once

#include <string>
#include <vector>

#include "io/tables/grid.hpp"
#include "io/tables/headings.hpp"

namespace blockshop::io {

/// Rows of data under headings, and a record of what each column was taken for.
class Table {
 public:
  using Fits = bool (*)(std::string_view);

  Table(const Grid& grid, int heading_row, std::vector<int> rows);
  /// Takes every row below the headings, but for remarks and totals. Equal rows count once.
  Table(const Grid& grid, int heading_row);

  const Grid& grid() const { return *grid_; }
  const Source& source() const { return grid_->source(); }
  int heading_row() const { return heading_row_; }
  const std::vector<int>& rows() const { return rows_; }
  int width() const { return static_cast<int>(uses_.size()); }
  int line() const { return heading_row_ < 0 ? 0 : grid_->line(heading_row_); }
  std::string_view heading(int column) const;
  /// What messages call the column: its heading in quotes, or its position.
  std::string name(int column) const;

  /// A cell that is merged with those above it has their content.
  Cell cell(int row, int column) const { return grid_->cell(grid_->merged_row(row, column), column); }
  bool is_filled(int column) const { return is_filled_[column]; }
  /// Whether at least half of the column's first values are of a kind.
  bool mostly(int column, Fits fits) const;

  /// The columns that are not taken yet, mostly hold what `fits`, and whose headings suggest the role most
  /// strongly.
  std::vector<int> all(Role role, Fits fits = nullptr) const;
  /// The first of the columns that all() gives, or -1.
  int find(Role role) const;
  /// Finds the role's column and takes it. Fails if several could be it.
  int take(Role role, std::string_view use, Fits fits = nullptr);
  /// Records what the column is used for. `use` is a literal, such as "due date". Column -1 may be taken too.
  void take(int column, std::string_view use);
  bool is_taken(int column) const { return !uses_[column].empty(); }
  /// Marks a column as not used, so that no note names it.
  void leave_out(int column) { take(column, kLeftOut); }
  /// Marks a column as not being what its heading suggests. It counts as ignored.
  void pass_over(int column) { is_filled_[column] = false; }

  template <typename... Args>
  [[noreturn]] void fail(int row, fmt::format_string<Args...> cause, Args&&... args) const {
    source().fail(grid_->line(row), cause, std::forward<Args>(args)...);
  }

  /// What each column was taken for, such as "job = 'Order'; machine = 'Work centre'".
  std::string uses() const;
  void note_ignored_columns() const;

 private:
  static constexpr std::string_view kLeftOut = "-";

  const Grid* grid_;
  int heading_row_;
  std::vector<int> rows_;
  std::vector<std::string_view> uses_;  ///< What each column was taken for.
  std::vector<bool> is_filled_;
};

/// Notes a row that equals an earlier one in every cell.
void note_equal_rows(const Grid& grid, int row, std::size_t count);

}  // namespace blockshop::io

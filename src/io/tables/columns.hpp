#pragma once

#include <functional>
#include <vector>

#include "io/tables/column_sample.hpp"
#include "io/tables/grid.hpp"
#include "io/tables/headings.hpp"

namespace blockshop::io {

/// Where a table's headings are, and how much of a shop they name.
struct HeadingRow {
  int row = -1;   ///< -1 if the table has none.
  int roles = 0;  ///< How many of job, step, machine and duration they name.
  /// The headings name all that a shop needs, and the rows below bear them out.
  bool complete = false;

  int score() const { return roles + (complete ? 10 : 0); }
};

HeadingRow find_headings(const Grid& grid);

bool names_any_column(const ReadOptions& options);

/// A table's columns, by the flags, their headings and their content.
class Columns {
 public:
  explicit Columns(const Grid& grid);

  int heading_row() const { return heading_row_; }
  int count() const { return static_cast<int>(meanings_.size()); }
  /// What messages call the column: its heading in quotes, or its position.
  std::string name(int column) const;

  /// The columns whose headings suggest the role most strongly, or the one that a flag names.
  std::vector<int> best(Role role) const;
  /// The one column for the role, or -1. Fails if several could be it, and it matters which.
  int find(Role role) const;
  /// As find(), but fails if there is no such column.
  int require(Role role) const;

  /// The first of best(), or -1.
  int first(Role role) const;
  Meaning meaning(int column) const { return meanings_[column]; }
  /// Where an order has several products, each with its steps: their column. Otherwise -1.
  int product_column() const { return product_column_; }
  const ColumnSample& sample() const { return sample_; }

 private:
  void apply_flag(Role role);
  void extend_flags_to_all_steps();
  /// The columns that are headed as this one is, but for a number: "Run 1" and "Run 2".
  std::vector<int> series_of(int column) const;
  void drop_unordered_steps();
  bool group_alike(int left, int right) const;

  // In column_checks.cpp.
  void find_times_among_names();
  void find_jobs_among_tasks();
  void check_machines();
  void check_count_of_machines(int column, int rival);
  void find_stages();
  void check_order_column();
  void check_jobs();
  void check_steps();
  int find_other_sequence(int column) const;
  void check_durations();
  void check_length(int column) const;
  /// The first column of quantities that is not empty, or -1.
  int quantity_column() const;
  /// The column that is `column` times the quantity in every row, or -1.
  int find_lot_times(int column) const;
  /// The columns that could have the role, the likeliest first. None if a flag or a series settles it.
  std::vector<int> rivals(Role role) const;
  /// The first column whose heading means nothing and that `fits`, or -1.
  int unexplained(const std::function<bool(int)>& fits) const;
  [[noreturn]] void refuse_doubt(Role role, int column, int other, std::string_view reason) const;

  static const char* word_for(Role role);
  std::string_view heading(int column) const;
  int line() const;

  const Grid& grid_;
  int heading_row_;
  ColumnSample sample_;
  std::vector<Meaning> meanings_;
  int stage_column_ = -1;  ///< Stands for the machines, and may number the steps as well.
  int product_column_ = -1;
};

}  // namespace blockshop::io

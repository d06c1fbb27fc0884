#pragma once

#include <vector>

#include "io/tables/grid.hpp"
#include "io/tables/headings.hpp"

namespace blockshop::io {

/// Where a table's headings are, and how much of a shop they name.
struct HeadingRow {
  int row = -1;   ///< -1 if the table has none.
  int roles = 0;  ///< How many of job, step, machine and duration they name.
  /// They name all that a shop needs, and the rows below bear them out.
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
  /// For messages: its heading in quotes, or its position.
  std::string name(int column) const;

  /// The columns whose headings suggest the role most strongly, or the one that a flag names.
  std::vector<int> best(Role role) const;
  /// The one column for the role, or -1. Fails if several could be it, and it matters which.
  int find(Role role) const;
  /// Likewise, but fails if there is none.
  int require(Role role) const;

  /// Names the other columns in a note. Refuses those that cannot be ignored.
  void ignore_all_but(const std::vector<int>& used) const;

 private:
  void apply_flag(Role role);
  void extend_flags_to_all_steps();
  /// The columns that are headed as this one is, but for a number: "Run 1" and "Run 2".
  std::vector<int> series_of(int column) const;
  void settle_order_column();
  void drop_unordered_steps();
  bool group_alike(int left, int right) const;
  bool holds_units(int column) const;
  void refuse_dates(int column) const;
  /// `unit` is the one found so far, or "".
  void require_one_unit(int column, std::string_view& unit) const;
  std::string_view heading(int column) const;
  int line() const;

  const Grid& grid_;
  int heading_row_;
  std::vector<Meaning> meanings_;
};

}  // namespace blockshop::io

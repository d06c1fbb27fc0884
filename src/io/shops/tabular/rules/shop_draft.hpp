#pragma once

#include <span>

#include "io/shops/tabular/routes.hpp"
#include "io/shops/tabular/rules/rule_cells.hpp"
#include "io/shops/tabular/table_kinds.hpp"

// The stages in which a shop gets its rules from tables, in their order.
namespace blockshop::io {

/// A shop while its tables are read.
struct ShopDraft {
  const Source& source;  ///< Of all tables together.
  Routes routes;
  std::span<SideTable> tables;
  RuleCells cells;
  StatedTimes times;
  StatedCalendar calendar{};  ///< As the tables state it.
  bool has_unit = false;      ///< One that a calendar can have.
  bool has_start = false;
  std::pair<Time, Time> unit_ratio{1, 1};  ///< Of the durations as stated, to the shop's unit.
  std::vector<std::string> products{};     ///< By job, or empty.

  Shop& shop() { return routes.shop; }
  bool ignores(std::string_view field) const { return is_ignored(source.options(), field); }
  std::vector<SideTable*> tables_of(std::initializer_list<TableKind> kinds) const;
  /// Takes the column for a field that --ignore does not name. Otherwise -1.
  int take(Table& table, Role role, std::string_view field, std::string_view use,
           bool (*fits)(std::string_view) = nullptr) const;
  /// Fails unless there is a calendar for the column's dates. The message offers to ignore `field`, if any.
  void require_calendar(const MomentColumn& column, bool gives_start, std::string_view field) const;
};

/// The rows of one table that speak of each job, in the order of the jobs. Those with step -1 speak of none
/// of its steps.
struct JobRows {
  Table* table;
  std::vector<Origin> rows;
};

/// Finds the machines that another table names.
class MachineIndex {
 public:
  static constexpr int kAll = -1;

  explicit MachineIndex(const Shop& shop);

  /// Or -1.
  int find(std::string_view label) const;
  /// Those of a name or a list. An empty cell and "all" give kAll alone.
  std::vector<int> find_all(std::string_view text) const;
  /// The column that names the most of them, or -1.
  int take_column(Table& table) const;

 private:
  std::unordered_map<std::string, int> by_key_;
};

/// Start, unit, shifts and holidays.
void read_calendar_tables(ShopDraft& draft);
void read_shifts(Table& table, std::vector<Shift>& shifts);

/// Set-ups and longest waits.
void read_step_fields(ShopDraft& draft);

/// Makes a job of each order. Returns the tables that speak of jobs, with the one that prevails first.
std::vector<JobRows> read_orders(ShopDraft& draft);

/// Copies, and lots of pieces.
void read_quantities(ShopDraft& draft, std::span<const JobRows> tables);

/// Dates, weights and families.
void read_job_fields(ShopDraft& draft, std::span<const JobRows> tables);

/// Machines and stores.
void read_machine_tables(ShopDraft& draft);

void read_down_times(ShopDraft& draft);

void read_changeovers(ShopDraft& draft);

/// For each job that has one, a row with a value in the column: its first, or its last. `differs` becomes a
/// row that has another value for its job, if there is one.
std::vector<Origin> rows_with_values(const JobRows& rows, int column, bool takes_last, int& differs);

}  // namespace blockshop::io

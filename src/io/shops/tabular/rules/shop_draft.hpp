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
  StatedCalendar calendar{};   ///< As the tables state it.
  bool has_time_unit = false;  ///< A calendar can have this unit of time.
  bool has_start = false;
  std::pair<Time, Time> time_unit_ratio{1, 1};  ///< The durations' unit of time over the shop's.
  std::vector<std::string> products{};          ///< Each job's product, or empty.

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

  /// The machine with that label, or -1.
  int find(std::string_view label) const;
  /// The machines that a name or a list stands for. An empty cell and "all" give kAll alone.
  std::vector<int> find_all(std::string_view text) const;
  /// Takes the column that names the most machines. -1 if there is none.
  int take_column(Table& table) const;

 private:
  std::unordered_map<std::string, int> by_key_;
};

/// Reads the start, the unit of time, the shifts and the holidays.
void read_calendar_tables(ShopDraft& draft);
void read_shifts(Table& table, std::vector<Shift>& shifts);

/// Reads the set-ups and the longest waits.
void read_step_fields(ShopDraft& draft);

/// Makes a job of each order. Returns the tables that speak of jobs, with the one that prevails first.
std::vector<JobRows> read_orders(ShopDraft& draft);

/// Reads the copies, and the lots of pieces.
void read_quantities(ShopDraft& draft, std::span<const JobRows> tables);

/// Reads the jobs' dates, weights and families.
void read_job_fields(ShopDraft& draft, std::span<const JobRows> tables);

/// Reads the tables of machines and of stores.
void read_machine_tables(ShopDraft& draft);

void read_down_times(ShopDraft& draft);

void read_changeovers(ShopDraft& draft);

/// Finds each job's first or last row that has a value in the column. If a row has another value for its job,
/// `differs` becomes that row.
std::vector<Origin> rows_with_values(const JobRows& rows, int column, bool takes_last, int& differs);

}  // namespace blockshop::io

#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "io/shops/shop_builder.hpp"
#include "io/shops/tabular/table.hpp"

namespace blockshop::io {

/// The row that gave one option of a step. Step -1 stands for a row that only names the job.
struct Origin {
  int job = 0;
  int step = 0;
  int option = 0;
  int row = 0;
  int pair = 0;  ///< Which of the row's pairs of machine and duration.
};

/// What a table of steps says of machines and durations, before any rule is added.
struct Routes {
  Shop shop;
  std::string layout;          ///< The layout's name, for people.
  std::string_view time_unit;  ///< The durations' unit of time, as in TimeReading.
  char decimal_mark = 0;       ///< The one that the durations show, or 0.
  std::optional<Table> table;  ///< Its other columns may state rules.
  int job_column = -1;
  int duration_column = -1;
  PerPiece per_piece;
  int pairs = 0;  ///< How many pairs of machine and duration a row has. Zero without such columns.
  std::vector<Origin> origins;  ///< In the shop's order. Empty unless the table has other columns.
};

/// The items of "5|7" or "[5 7]". Empty unless the text is a list of `count` durations.
std::vector<std::string_view> split_durations(std::string_view text, std::size_t count);

/// A ShopBuilder that takes lists of machines for options, and remembers where each step came from.
class RouteBuilder {
 public:
  /// `listed_machines` are the keys of names that are never lists. The cells of `machine_columns` show which
  /// other names are machines.
  RouteBuilder(Table table, std::unordered_set<std::string> listed_machines,
               std::vector<int> machine_columns);

  Table& table() { return *routes_.table; }
  Routes& routes() { return routes_; }
  ShopBuilder& shop() { return shop_; }

  /// Call this once the columns are taken.
  void start_job(int row, std::string_view label);
  /// Adds a step. If `machines` is a list, the duration may be a list too. With `continues`, the last step
  /// gains these options instead.
  void add_step(int row, std::string_view machines, Cell duration, int pair = 0, bool continues = false);
  /// Adds a step on a machine whose name is never a list.
  void add_named_step(int row, std::string_view machine, Cell duration);

  Routes finish(std::string layout, std::string name);

 private:
  void keep_origin(int row, int pair);
  const std::vector<std::string_view>& machines_in(std::string_view text);
  std::vector<std::string_view> split_machines(std::string_view text);
  const std::unordered_set<std::string>& cell_keys();
  bool stands_alone(std::string_view machine);
  bool is_in_several_cells(std::string_view item);
  /// Whether a cell holds a list such as "(1 2)". Then "(3)" is a list of one.
  bool has_lists_in_parentheses();

  Routes routes_;
  ShopBuilder shop_;
  std::unordered_set<std::string> listed_machines_;
  std::vector<int> machine_columns_;
  std::optional<std::unordered_set<std::string>> cell_keys_;  ///< Of the cells in machine_columns_.
  std::unordered_map<std::string, int> cells_with_item_;
  std::unordered_map<std::string, std::vector<std::string_view>> lists_;
  std::optional<bool> has_lists_in_parentheses_;
  std::optional<bool> keeps_origins_;
  bool takes_options_;
  bool told_of_list_ = false;
  bool told_of_name_ = false;
};

}  // namespace blockshop::io

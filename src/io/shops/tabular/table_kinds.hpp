#pragma once

#include "io/shops/tabular/table.hpp"
#include "io/tables/workbook.hpp"

namespace blockshop::io {

/// The tables that may stand beside the steps.
enum class TableKind {
  unknown,
  orders,
  machines,
  stores,
  changeovers,
  changeover_square,
  down_times,
  shifts,
  holidays,
  calendar,
};

struct FoundKind {
  TableKind kind = TableKind::unknown;
  int heading_row = -1;  ///< A calendar has none if its values stand beside their names.
};

/// Tells a table's kind by its headings. The sheet's name decides only where they fit several kinds.
FoundKind find_kind(const Sheet& sheet);

/// The kind as messages name it, such as "down times".
std::string_view name_of(TableKind kind);

/// A table of a known kind.
struct SideTable {
  TableKind kind;
  std::string_view name;  ///< The name of its sheet or file.
  Table table;
  bool is_used = true;
};

/// The column of a square of changeovers that names each row's family, or -1 if the row heads no such square.
int find_corner(const Grid& grid, int heading_row);

}  // namespace blockshop::io

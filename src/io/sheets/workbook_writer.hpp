#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "io/sheets/sheet_cell.hpp"

namespace blockshop::io {

/// Makes an .xlsx file, sheet by sheet and row by row. Columns are as wide as their contents.
///
///     WorkbookWriter book;
///     book.add_sheet("Orders", {"Order", "Quantity", "Due"});
///     book.add_row({"A-17", SheetCell::number(40), SheetCell::date(seconds)});
///     book.save("orders.xlsx");
class WorkbookWriter {
 public:
  /// The headings are bold, stay in sight and are printed on every page. There may be none. A name that Excel
  /// would refuse, or that is taken, is changed as little as it can be.
  void add_sheet(std::string_view name, const std::vector<std::string>& headings = {});

  /// Appends to the last sheet. Throws InputError past Excel's last row.
  void add_row(const std::vector<SheetCell>& cells);

  /// Needs at least one sheet. The same calls give the same bytes.
  std::string bytes() const;

  /// Writes the file atomically. Throws MachineError.
  void save(const std::filesystem::path& file) const;

 private:
  struct Column {
    int width = 0;  ///< In characters.
    bool has_numbers = false;
  };

  struct Worksheet {
    std::string name;
    std::vector<std::string> headings;
    int rows = 0;
    std::string row_markup;  ///< Without the headings, whose alignment follows from the rows.
    std::vector<Column> columns;
  };

  std::string workbook_markup() const;
  static std::string sheet_markup(const Worksheet& sheet);

  std::vector<Worksheet> sheets_;
  std::unordered_set<std::string> taken_names_;
};

}  // namespace blockshop::io

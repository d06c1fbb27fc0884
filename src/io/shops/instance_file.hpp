#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "blockshop/io.hpp"

namespace blockshop {
namespace io {
struct GeneratedText;
}

struct InstanceFile {
  Instance instance;
  std::string format;  ///< The name that people know it by, such as "OR-Library".
  /// A line for each table, such as "steps: job = 'Order'; machine = 'Work centre'; duration = 'Run'".
  std::vector<std::string> columns{};
};

/// read_instance(), with the format that was found.
InstanceFile read_instance_file(const std::filesystem::path& source, const ReadOptions& options = {});

/// read_instance_file() for bytes in memory. Messages call them `name`.
InstanceFile parse_instance(std::string bytes, const std::string& name, const ReadOptions& options = {});

/// Reads UTF-8 text that is known to be a table with commas between its cells.
Instance parse_table(std::string csv, const std::string& name, const ReadOptions& options);

struct NamedTable {
  std::string name;  ///< For messages, as a sheet's name is: "orders".
  std::string csv;   ///< As parse_table() takes it.
};

/// Steps, orders, machines and so on, told apart by their headings as a workbook's sheets are.
Instance parse_tables(std::vector<NamedTable> tables, const std::string& name, const ReadOptions& options);

/// Writes a small workbook that has every kind of table, atomically. Throws InputError unless the file's name
/// ends in .xlsx, or MachineError.
void write_template(const std::filesystem::path& file);

/// Reads UTF-8 text that is known to be JSON. `generated` describes the text if no user has written it.
Instance parse_json_shop(std::string_view json, const std::string& name, const ReadOptions& options = {},
                         const io::GeneratedText* generated = nullptr);

/// The shop with all of its rules, as parse_json_shop() reads it. Dates are given as working time.
std::string to_json_shop(const Instance& instance);

/// The shop in OR-Library form, with machines numbered from 0. Labels are lost. Throws InputError if it has
/// rules, which that form cannot state.
std::string to_or_library(const Instance& instance);

}  // namespace blockshop

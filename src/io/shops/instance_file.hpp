#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "blockshop/io.hpp"

namespace blockshop {

struct InstanceFile {
  Instance instance;
  std::string format;  ///< Its name for people, such as "OR-Library".
};

/// read_instance(), with the format that was found.
InstanceFile read_instance_file(const std::filesystem::path& source, const ReadOptions& options = {});

/// The same for bytes in memory. Messages call them `name`.
InstanceFile parse_instance(std::string bytes, const std::string& name, const ReadOptions& options = {});

/// For UTF-8 text that is known to be a table with commas between its cells.
Instance parse_table(std::string csv, const std::string& name, const ReadOptions& options);

/// For UTF-8 text that is known to be JSON.
Instance parse_json_shop(std::string_view json, const std::string& name, const ReadOptions& options = {});

/// The shop with all of its rules, as parse_json_shop() reads it. Dates are given as working time.
std::string to_json_shop(const Instance& instance);

/// The shop in OR-Library form, with machines numbered from 0. Labels are lost. Throws InputError if it has
/// rules, which that form cannot state.
std::string to_or_library(const Instance& instance);

}  // namespace blockshop

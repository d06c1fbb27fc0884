#pragma once

#include <filesystem>
#include <string>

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

/// The shop in OR-Library form, with machines numbered from 0. Labels are lost.
std::string to_or_library(const Instance& instance);

}  // namespace blockshop

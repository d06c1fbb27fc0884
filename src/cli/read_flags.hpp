#pragma once

#include <functional>
#include <string>
#include <vector>

#include "blockshop/io.hpp"

namespace blockshop::cli {

/// A flag of every command that reads a shop. The readers check the values.
struct ReadFlag {
  enum class Group { shop, file };

  std::string name;
  std::string value_name;  ///< Empty for a switch.
  std::string help;
  std::function<void(const std::string&)> set;
  bool repeats = false;  ///< If it does, `set` gets each value, not only the last.
  Group group = Group::file;
};

/// The flags, in the order of the help. They write to `options`.
std::vector<ReadFlag> read_flags(ReadOptions& options);

}  // namespace blockshop::cli

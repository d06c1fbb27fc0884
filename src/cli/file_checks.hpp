#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace blockshop::cli {

struct NamedFile {
  std::string_view role;       ///< As the user knows it: "the instance" or "--output".
  std::filesystem::path path;  ///< Empty if the user named no such file.
};

/// Throws InputError if `output` cannot be written, or would overwrite one of the `others` (under any name)
/// or a table in a folder among them.
void require_safe_output(const NamedFile& output, const std::vector<NamedFile>& others);

}  // namespace blockshop::cli

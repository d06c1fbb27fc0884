#include "cli/file_checks.hpp"

#include <fmt/format.h>

#include "blockshop/error.hpp"
#include "io/shops/tabular/table_files.hpp"
#include "support/atomic_file.hpp"

namespace blockshop::cli {
namespace {

namespace fs = std::filesystem;

bool same_file(const fs::path& output, const fs::path& other) {
  std::error_code unknown;
  if (other == "-") return fs::equivalent(output, "/dev/stdin", unknown);
  if (fs::equivalent(output, other, unknown)) return true;
  // Files that do not exist yet can only be told by name.
  const fs::path name = fs::weakly_canonical(fs::absolute(output, unknown), unknown);
  return !name.empty() && name == fs::weakly_canonical(fs::absolute(other, unknown), unknown);
}

bool is_table_in(const fs::path& output, const fs::path& folder) {
  std::error_code unknown;
  return fs::is_regular_file(output, unknown) &&
         fs::equivalent(fs::canonical(output, unknown).parent_path(), folder, unknown) &&
         io::may_hold_tables(output);
}

}  // namespace

void require_safe_output(const NamedFile& output, const std::vector<NamedFile>& others) {
  if (output.path.empty()) return;
  for (const NamedFile& other : others)
    if (!other.path.empty() && (same_file(output.path, other.path) || is_table_in(output.path, other.path)))
      throw InputError(fmt::format("{}: {} would overwrite {}; choose another name", output.path.string(),
                                   output.role, other.role));
  require_writable(output.path);
}

}  // namespace blockshop::cli

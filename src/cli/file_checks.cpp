#include "cli/file_checks.hpp"

#include <fmt/format.h>

#include <fstream>

#include "blockshop/error.hpp"
#include "io/text/text.hpp"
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

/// A CSV plan that an earlier run has put beside the tables is not one of them.
bool is_table_in(const fs::path& output, const fs::path& folder) {
  std::error_code unknown;
  if (!fs::is_regular_file(output, unknown) || io::lower_case(output.extension().string()) != ".csv" ||
      !fs::equivalent(fs::canonical(output, unknown).parent_path(), folder, unknown))
    return false;
  std::string headings;
  std::getline(std::ifstream(output), headings);
  return headings.find("job,step,machine,start,end,leave") == std::string::npos;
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

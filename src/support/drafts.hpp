#pragma once

#include <filesystem>

// A draft is the temporary file that write_atomically() fills and then renames. A killed process leaves its
// draft behind, and a later one removes it.
//
// The writer holds a lock on its draft, which ends with the process. A shared file system may hide one host's
// locks from another, so a draft's name also says which running kernel made it. A draft without a lock is
// abandoned if this kernel made it, or if nobody has written to it for a day.
namespace blockshop {

struct Draft {
  std::filesystem::path path;
  int descriptor = -1;  ///< Open for writing. Negative, with errno set, if the file could not be made.
};

/// Makes an empty draft, which is safe from remove_abandoned_drafts() until its descriptor is closed.
Draft create_draft(const std::filesystem::path& folder);

/// Ignores errors: a draft that stays does no harm.
void remove_abandoned_drafts(const std::filesystem::path& folder);

}  // namespace blockshop

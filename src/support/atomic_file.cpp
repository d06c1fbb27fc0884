#include "support/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <set>
#include <system_error>

#include "blockshop/error.hpp"
#include "support/drafts.hpp"

namespace blockshop {
namespace {

namespace fs = std::filesystem;

std::string cannot_write(const fs::path& file, int error) {
  return fmt::format("{}: cannot write: {}", file.string(), std::generic_category().message(error));
}

fs::path folder_of(const fs::path& file) { return file.has_parent_path() ? file.parent_path() : "."; }

fs::path follow_links(const fs::path& file) {
  std::error_code unresolved;
  fs::path target = fs::canonical(file, unresolved);
  return unresolved ? file : target;
}

/// Returns an errno, or zero.
int write_whole(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = write(descriptor, content.data(), content.size());
    if (written >= 0) {
      content.remove_prefix(written);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

/// Returns an errno, or zero.
int write_in_place(const fs::path& file, std::string_view content) {
  const int descriptor = open(file.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor < 0) return errno;
  const int error = write_whole(descriptor, content);
  return close(descriptor) != 0 && error == 0 ? errno : error;
}

}  // namespace

void write_atomically(const fs::path& file, std::string_view content) {
  struct stat old {};
  const bool exists = stat(file.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    if (const int error = write_in_place(file, content)) throw MachineError(cannot_write(file, error));
    return;
  }
  const fs::path target = follow_links(file);
  // A run writes its plan many times, and a large folder is slow to list.
  thread_local std::set<fs::path> tidied_folders;
  if (tidied_folders.insert(folder_of(target)).second) remove_abandoned_drafts(folder_of(target));

  const Draft draft = create_draft(folder_of(target));
  if (draft.descriptor < 0) throw MachineError(cannot_write(file, errno));
  if (exists) fchmod(draft.descriptor, old.st_mode & 0777);
  int error = write_whole(draft.descriptor, content);
  if (error == 0 && (fsync(draft.descriptor) != 0 || rename(draft.path.c_str(), target.c_str()) != 0))
    error = errno;
  if (error != 0) unlink(draft.path.c_str());
  close(draft.descriptor);
  if (error != 0) throw MachineError(cannot_write(file, error));
}

void require_writable(const fs::path& file) {
  std::error_code ignored;
  if (fs::is_directory(file, ignored)) throw InputError(cannot_write(file, EISDIR));
  if (fs::is_other(file, ignored)) return;
  // With the final slash, access() fails if the supposed folder is a file.
  if (access((folder_of(follow_links(file)) / "").c_str(), W_OK | X_OK) != 0)
    throw InputError(cannot_write(file, errno));
}

}  // namespace blockshop

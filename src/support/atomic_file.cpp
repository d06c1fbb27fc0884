#include "support/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <random>
#include <system_error>

#include "blockshop/error.hpp"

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
int write_and_close(int descriptor, std::string_view content, bool durable) {
  int error = 0;
  while (!content.empty() && error == 0) {
    const ssize_t written = write(descriptor, content.data(), content.size());
    if (written >= 0) {
      content.remove_prefix(written);
    } else if (errno != EINTR) {
      error = errno;
    }
  }
  if (error == 0 && durable && fsync(descriptor) != 0) error = errno;
  if (close(descriptor) != 0 && error == 0) error = errno;
  return error;
}

}  // namespace

void write_atomically(const fs::path& file, std::string_view content) {
  struct stat old {};
  const bool exists = stat(file.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    const int descriptor = open(file.c_str(), O_WRONLY | O_CLOEXEC);
    const int error = descriptor < 0 ? errno : write_and_close(descriptor, content, false);
    if (error != 0) throw MachineError(cannot_write(file, error));
    return;
  }
  const fs::path target = follow_links(file);
  const fs::path draft = folder_of(target) / fmt::format(".blockshop-{:08x}.tmp", std::random_device{}());
  const int descriptor = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) throw MachineError(cannot_write(file, errno));
  if (exists) fchmod(descriptor, old.st_mode & 0777);
  int error = write_and_close(descriptor, content, true);
  if (error == 0 && rename(draft.c_str(), target.c_str()) != 0) error = errno;
  if (error == 0) return;
  unlink(draft.c_str());
  throw MachineError(cannot_write(file, error));
}

void require_writable(const fs::path& file) {
  std::error_code ignored;
  if (fs::is_directory(file, ignored)) throw InputError(cannot_write(file, EISDIR));
  if (fs::is_other(file, ignored)) return;
  // The final slash makes a file in the folder's place an error.
  if (access((folder_of(follow_links(file)) / "").c_str(), W_OK | X_OK) != 0)
    throw InputError(cannot_write(file, errno));
}

}  // namespace blockshop

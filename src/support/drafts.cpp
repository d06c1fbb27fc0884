#include "support/drafts.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <ctime>
#include <fstream>
#include <random>
#include <string>

namespace blockshop {
namespace {

constexpr std::string_view kDraftPrefix = ".blockshop-";
constexpr std::string_view kDraftSuffix = ".tmp";
constexpr std::time_t kSecondsUntilAbandoned = 24 * 3600;

/// How the names of this kernel's drafts begin.
const std::string& local_prefix() {
  static const std::string prefix = [] {
    std::string boot_id;
    // Without the kernel's identity, the process recognises only its own drafts.
    if (!(std::ifstream("/proc/sys/kernel/random/boot_id") >> boot_id))
      boot_id = fmt::format("{:08x}", std::random_device{}());
    return fmt::format("{}{}-", kDraftPrefix, boot_id);
  }();
  return prefix;
}

bool is_draft_name(std::string_view name) {
  return name.starts_with(kDraftPrefix) && name.ends_with(kDraftSuffix) &&
         name.find_first_not_of("0123456789abcdef-", kDraftPrefix.size()) ==
             name.size() - kDraftSuffix.size();
}

void remove_if_abandoned(const std::filesystem::path& draft) {
  const int descriptor = open(draft.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0) return;
  const bool has_no_writer = flock(descriptor, LOCK_SH | LOCK_NB) == 0;
  const bool has_writer = !has_no_writer && errno == EWOULDBLOCK;  // Otherwise the file system has no locks.
  if (struct stat status{}; !has_writer && fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) {
    const bool is_local = draft.filename().native().starts_with(local_prefix());
    if ((is_local && has_no_writer) || std::time(nullptr) - status.st_mtime > kSecondsUntilAbandoned)
      unlink(draft.c_str());
  }
  close(descriptor);
}

}  // namespace

Draft create_draft(const std::filesystem::path& folder) {
  for (;;) {
    Draft draft{folder / fmt::format("{}{:08x}{}", local_prefix(), std::random_device{}(), kDraftSuffix)};
    draft.descriptor = open(draft.path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (draft.descriptor < 0) return draft;
    while (flock(draft.descriptor, LOCK_EX) != 0 && errno == EINTR) {
    }
    // Another process may have taken the draft for abandoned just before it was locked.
    if (access(draft.path.c_str(), F_OK) == 0 || errno != ENOENT) return draft;
    close(draft.descriptor);
  }
}

void remove_abandoned_drafts(const std::filesystem::path& folder) {
  std::error_code error;
  for (std::filesystem::directory_iterator file(folder, error), end; !error && file != end;
       file.increment(error))
    if (is_draft_name(file->path().filename().native())) remove_if_abandoned(file->path());
}

}  // namespace blockshop

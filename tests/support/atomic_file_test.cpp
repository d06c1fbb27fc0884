#include "support/atomic_file.hpp"

#include <gtest/gtest.h>
#include <sys/resource.h>

#include <csignal>

#include "blockshop/error.hpp"
#include "helpers/shops.hpp"

namespace blockshop::testing {

TEST(AtomicFile, ReplacesWhatALinkPointsToAndKeepsItsPermissions) {
  const ScratchDir dir;
  write_atomically(dir / "plan", "old");
  std::filesystem::permissions(dir / "plan", std::filesystem::perms::owner_all);
  std::filesystem::create_symlink(dir / "plan", dir / "link");
  write_atomically(dir / "link", "new");
  EXPECT_EQ(file_content(dir / "plan"), "new");
  EXPECT_EQ(std::filesystem::status(dir / "plan").permissions(), std::filesystem::perms::owner_all);
}

TEST(AtomicFile, KeepsTheOldFileAndLeavesNoDraftWhenSpaceRunsOut) {
  const ScratchDir dir;
  write_atomically(dir / "plan", "old");
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit tiny{8, usual.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &tiny);
  EXPECT_THROW(write_atomically(dir / "plan", "longer than eight bytes"), MachineError);
  setrlimit(RLIMIT_FSIZE, &usual);
  EXPECT_EQ(file_content(dir / "plan"), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(dir.path()), {}), 1);
}

TEST(AtomicFile, SeesAnUnusablePlaceInAdvance) {
  const ScratchDir dir;
  EXPECT_NO_THROW(require_writable(dir / "plan"));
  EXPECT_THROW(require_writable(dir / "missing" / "plan"), InputError);
  EXPECT_THROW(require_writable(dir.path()), InputError);
}

}  // namespace blockshop::testing

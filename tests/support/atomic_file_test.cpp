#include "support/atomic_file.hpp"

#include <gtest/gtest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <fstream>

#include "blockshop/error.hpp"
#include "helpers/shops.hpp"
#include "support/drafts.hpp"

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

TEST(AtomicFile, RemovesTheDraftOfAKilledWriterButNotOfALiveOne) {
  const ScratchDir dir;
  const Draft live = create_draft(dir.path());
  const Draft killed = create_draft(dir.path());
  close(killed.descriptor);
  std::filesystem::last_write_time(live.path,
                                   std::filesystem::file_time_type::clock::now() - std::chrono::hours(25));
  write_atomically(dir / "plan", "new");
  EXPECT_TRUE(exists(live.path));
  EXPECT_FALSE(exists(killed.path));
  close(live.descriptor);
}

TEST(AtomicFile, GivesTheDraftsOfOtherHostsADayAndLeavesOtherFiles) {
  const ScratchDir dir;
  const auto left = [&](const char* name, int hours_ago) {
    std::ofstream(dir / name) << "draft";
    std::filesystem::last_write_time(
        dir / name, std::filesystem::file_time_type::clock::now() - std::chrono::hours(hours_ago));
    remove_abandoned_drafts(dir.path());
    return exists(dir / name);
  };
  EXPECT_TRUE(left(".blockshop-0123-89abcdef.tmp", 23));
  EXPECT_FALSE(left(".blockshop-0123-89abcdef.tmp", 25));
  EXPECT_FALSE(left(".blockshop-89abcdef.tmp", 25));
  EXPECT_TRUE(left(".blockshop-notes.tmp", 25));
  EXPECT_TRUE(left(".blockshop-89abcdef.json", 25));
}

TEST(AtomicFile, SeesAnUnusableFolderInAdvance) {
  const ScratchDir dir;
  EXPECT_NO_THROW(require_writable(dir / "plan"));
  EXPECT_THROW(require_writable(dir / "missing" / "plan"), InputError);
  EXPECT_THROW(require_writable(dir.path()), InputError);
}

}  // namespace blockshop::testing

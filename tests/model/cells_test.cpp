#include "model/presolve/cells.hpp"

#include <gtest/gtest.h>

#include "helpers/shops.hpp"

namespace blockshop::testing {

TEST(Cells, JobsThatShareNoMachineComeApartAndTheirPlansFitTogetherAgain) {
  const Graph graph(shop("0:2 1:4 / 5:6 / 2:2 3:2 / 3:8 1:2 / 5:12"), Swaps::allowed);
  const Cells cells(graph);
  ASSERT_EQ(cells.size(), 2);
  EXPECT_EQ(std::pair(cells[0].jobs(), cells[0].machines()), std::pair(3, 4));
  EXPECT_EQ(std::pair(cells[1].jobs(), cells[1].total_time() * cells[1].clock().step),
            std::pair(2, Time{18}));

  const Schedule whole = job_after_job(graph);
  const std::vector<Schedule> parts = cells.split(whole);
  EXPECT_EQ(critical_cell(parts), 1);
  EXPECT_EQ(std::pair(parts[0].makespan * graph.clock().step, parts[1].makespan),
            std::pair(Time{14}, whole.makespan));
  EXPECT_EQ(cells.join(parts).times, whole.times);
}

TEST(Cells, SubtreesKeepOnlyTheCellsDecisionsAndNoneLiesInAnother) {
  const Graph graph(shop("0:1 / 1:1 / 0:2 / 1:2 / 1:3"), Swaps::allowed);
  const Cells cells(graph);
  const std::vector<Subtree> mixed{{{{0, 2}, {1, 3}, {3, 4}}, 5}, {{{2, 0}, {1, 3}}, 7}, {{{3, 1}}, 6}};
  const std::vector<Subtree> own = cells.in_cell(1, mixed);
  EXPECT_EQ(own, (std::vector<Subtree>{{{{0, 1}}, 5}, {{{1, 0}}, 6}}));
  EXPECT_EQ(cells.in_whole(1, own), (std::vector<Subtree>{{{{1, 3}}, 5}, {{{3, 1}}, 6}}));
  EXPECT_EQ(cells.in_cell(0, mixed), (std::vector<Subtree>{{{}, 5}}));
}

TEST(Cells, VeryManyGroupsShareCells) {
  std::vector<std::vector<Step>> routes(Cells::kMaxCells + 10);
  for (int job = 0; job < std::ssize(routes); ++job) routes[job] = {{job, 1}};
  const Graph graph(Instance(routes), Swaps::allowed);
  const Cells cells(graph);
  EXPECT_EQ(cells.size(), Cells::kMaxCells);
  EXPECT_EQ(std::pair(cells[9].jobs(), cells[10].jobs()), std::pair(2, 1));
}

}  // namespace blockshop::testing

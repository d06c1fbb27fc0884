#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <set>
#include <utility>

#include "blockshop/error.hpp"
#include "checker/turns.hpp"
#include "small_shops.hpp"

namespace blockshop::testing {
namespace {

std::string violation(const char* text, std::vector<Timing> timings, Swaps swaps = Swaps::allowed) {
  return verify(shop(text), {std::move(timings)}, swaps).value_or("valid");
}

/// The plain reference for take_turns: every interleaving of the walks.
bool can_walk(const std::vector<std::vector<int>>& walks, const std::vector<std::size_t>& at,
              std::set<std::vector<std::size_t>>& seen) {
  if (!seen.insert(at).second) return false;
  bool done = true;
  for (std::size_t job = 0; job < walks.size(); ++job) {
    if (at[job] + 1 == walks[job].size()) continue;
    done = false;
    const int goal = walks[job][at[job] + 1];
    bool free = true;
    for (std::size_t other = 0; other < walks.size(); ++other) free &= walks[other][at[other]] != goal;
    auto next = at;
    ++next[job];
    if ((free || goal == Move::kOutside) && can_walk(walks, next, seen)) return true;
  }
  return done;
}

/// Walks of one instant. No two start on one machine, and no two end on one.
std::vector<std::vector<int>> random_walks(std::mt19937_64& random) {
  std::vector<int> starts{0, 1, 2, 3, 4, Move::kOutside, Move::kOutside};
  std::vector<int> ends = starts;
  std::shuffle(starts.begin(), starts.end(), random);
  std::shuffle(ends.begin(), ends.end(), random);
  std::vector<std::vector<int>> walks;
  for (int job = 0; job < 4; ++job) {
    std::vector<int> walk{starts[job]};
    for (int passed = static_cast<int>(random() % 4); passed > 0; --passed)
      walk.push_back(static_cast<int>(random() % 5));
    walk.push_back(ends[job]);
    walk.erase(std::unique(walk.begin(), walk.end()), walk.end());
    if (walk.size() > 1) walks.push_back(walk);
  }
  return walks;
}

}  // namespace

TEST(Verify, NamesEachKindOfViolation) {
  EXPECT_EQ(violation("0:2", {}), "the plan has 0 operations, but the instance has 1");
  EXPECT_EQ(violation("0:2", {{-1, 1, 1}}), "job 0 step 0 starts at -1, before time 0");
  EXPECT_EQ(violation("0:2", {{0, 3, 3}}), "job 0 step 0 runs from 0 to 3, but its duration is 2");
  EXPECT_EQ(violation("0:2", {{0, 2, 1}}), "job 0 step 0 leaves at 1, before it ends at 2");
  EXPECT_EQ(violation("0:2", {{0, 2, 3}}),
            "job 0 step 0 is the last, so it must leave when it ends at 2, not at 3");
  EXPECT_EQ(violation("0:2 1:1", {{0, 2, 2}, {3, 4, 4}}),
            "job 0 step 0 leaves at 2, but must hold its machine exactly until the next step starts at 3");
  EXPECT_EQ(violation("0:2 1:1 / 0:1", {{0, 2, 3}, {3, 4, 4}, {2, 3, 3}}),
            "machine 0: job 1 enters at 2, but job 0 holds it until 3");
}

TEST(Verify, AllowsARingOnlyWithSwaps) {
  const std::vector<Timing> ring{{0, 3, 3}, {3, 6, 6}, {0, 3, 3}, {3, 6, 6}};
  EXPECT_EQ(violation("0:3 1:3 / 1:3 0:3", ring), "valid");
  EXPECT_EQ(violation("0:3 1:3 / 1:3 0:3", ring, Swaps::forbidden),
            "time 3: jobs 0, 1 cannot move one after another without a swap");
}

TEST(Verify, LetsNobodyBetweenTwoStepsOnOneMachine) {
  EXPECT_EQ(violation("0:2 0:2 / 0:0", {{0, 2, 2}, {2, 4, 4}, {2, 2, 2}}),
            "machine 0: job 1 enters at 2, but job 0 holds it until 4");
}

TEST(Turns, GiveUpOnAHugeInstantRatherThanHang) {
  // Two jobs must swap, and many others can pass the same idle machines in countless orders first.
  std::vector<Move> moves{{0, 0, 1, 1}, {1, 1, 0, 1}};
  for (int job = 2; job < 40; ++job) {
    int location = Move::kOutside;
    for (const int next : {2 + job % 9, 11 + job % 7, 18 + job % 5, 0, Move::kOutside})
      moves.push_back({job, std::exchange(location, next), next, 1});
  }
  EXPECT_THROW(take_turns(moves), InputError);
}

TEST(Turns, AgreeWithTryingEveryInterleaving) {
  std::mt19937_64 random(3);
  for (int round = 0; round < 3000; ++round) {
    const auto walks = random_walks(random);
    std::vector<Move> moves{{-1, Move::kOutside, 4, 0}};  // names the highest machine, at another instant
    for (int job = 0; job < std::ssize(walks); ++job)
      for (std::size_t step = 1; step < walks[job].size(); ++step)
        moves.push_back({job, walks[job][step - 1], walks[job][step], 1});
    // Suggestions are mostly wrong here, and must not change the answer.
    for (Move& move : moves)
      if (round % 2 == 0 && move.to != Move::kOutside) move.suggested_turn = random() % 3;
    std::set<std::vector<std::size_t>> seen;
    ASSERT_EQ(take_turns(moves).stuck.empty(), can_walk(walks, std::vector<std::size_t>(walks.size()), seen))
        << "round " << round;
  }
}

}  // namespace blockshop::testing

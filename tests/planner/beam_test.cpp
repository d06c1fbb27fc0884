#include "planner/beam/beam.hpp"

#include <gtest/gtest.h>
#include <malloc.h>

#include <map>

#include "planner/driver/width_schedule.hpp"
#include "planner/planner.hpp"
#include "plans.hpp"

namespace blockshop::testing {
namespace {

using beam::Beam;
using beam::ShopView;
using beam::trained_network;

constexpr Direction kBothDirections[] = {Direction::forwards, Direction::backwards};

TEST(Beam, GivesAValidPlanOfAnyShopAtAnyWidth) {
  std::mt19937_64 random(1);
  int evictions = 0;
  for (int round = 0; round < rounds(4000); ++round) {
    const Instance instance = varied_shop(random, round);
    for (const Swaps swaps : kBothRules) {
      const Graph graph(instance, swaps);
      const ShopView view(graph, kBothDirections[random() % 2]);
      Beam beam(view, trained_network(view), 1 << (random() % 4));
      const auto plan = run_out(graph, beam);
      ASSERT_TRUE(plan) << describe(instance);
      ASSERT_TRUE(is_valid(instance, graph, *plan));
      ASSERT_TRUE(beam.evictions() == 0 || !graph.swaps());
      evictions += beam.evictions();
    }
  }
  EXPECT_GT(evictions, 0) << "the way out of a deadlock was never tried";
}

TEST(Beam, KeepsThePartOfAPlanThatItFollows) {
  std::mt19937_64 random(2);
  for (int round = 0; round < rounds(300); ++round) {
    const Instance instance = generate(8, 6, round);
    for (const Swaps swaps : kBothRules) {
      const Graph graph(instance, swaps);
      const Schedule first = first_plan(graph);
      const ShopView view(graph, kBothDirections[random() % 2]);
      Beam beam(view, trained_network(view), 3);
      beam.follow(first.orders, graph.stays());
      ASSERT_EQ(run_out(graph, beam).value().orders, first.orders);
    }
  }
}

TEST(Beam, GoesOnFromAnyPointOfAPlan) {
  std::mt19937_64 random(3);
  for (int round = 0; round < rounds(2000); ++round) {
    const Instance instance = varied_shop(random, round);
    for (const Swaps swaps : kBothRules) {
      const Graph graph(instance, swaps);
      const ShopView view(graph, kBothDirections[random() % 2]);
      Beam beam(view, trained_network(view), 2);
      beam.follow(first_plan(graph).orders, static_cast<int>(random() % (graph.stays() + 1)));
      ASSERT_TRUE(is_valid(instance, graph, run_out(graph, beam).value()));
    }
  }
}

TEST(Beam, GivesUpUnderACeilingThatNoPlanMeets) {
  for (const Swaps swaps : kBothRules) {
    const Graph graph(shop("0:5 1:3 2:8 / 1:8 0:2 2:7"), swaps);
    const ShopView view(graph, Direction::forwards);
    for (const Time ceiling : {10, 25}) {
      Beam beam(view, trained_network(view), 20);
      beam.set_ceiling(ceiling);
      const auto plan = run_out(graph, beam);
      EXPECT_EQ(plan ? plan->makespan : 0, ceiling == 25 ? 25 : 0);
    }
  }
}

TEST(Beam, GivesTheSamePlanInSlicesOfAnySize) {
  const Graph graph(generate(12, 8, 1), Swaps::allowed);
  const ShopView view(graph, Direction::forwards);
  Beam whole(view, trained_network(view), 50);
  Beam sliced(view, trained_network(view), 50);
  EXPECT_EQ(run_out(graph, whole).value().orders, run_out(graph, sliced, 1).value().orders);
}

TEST(Beam, DoesAsWellInAFinerUnitOfTime) {
  double ratios = 0;
  for (int seed = 1; seed <= 10; ++seed) {
    const Instance coarse = generate(10, 10, seed);
    std::vector<Job> jobs = coarse.jobs();
    for (Job& job : jobs)
      for (Step& step : job.steps) step.duration *= 1'000'000'000'000;
    ++jobs[0].steps[0].duration;  // or the graph would divide the factor out
    const auto makespan = [](const Instance& instance) {
      const Graph graph(instance, Swaps::allowed);
      const ShopView view(graph, Direction::forwards);
      Beam beam(view, trained_network(view), 50);
      return static_cast<double>(run_out(graph, beam).value().makespan);
    };
    ratios += makespan(Instance(jobs, coarse.machines())) / 1e12 / makespan(coarse);
  }
  EXPECT_NEAR(ratios / 10, 1, 0.015);
}

TEST(Beam, KeepsToItsMemory) {
  constexpr std::size_t kBytes = 1 << 20;
  const auto allocated = [] { return mallinfo2().uordblks + mallinfo2().hblkhd; };
  const Graph graph(generate(60, 10, 1), Swaps::allowed);
  const ShopView view(graph, Direction::forwards);
  const std::size_t before = allocated();
  Beam beam(view, trained_network(view), Beam::max_width(view, kBytes));
  if (allocated() == before) GTEST_SKIP() << "this allocator keeps no count";
  std::size_t most = 0;
  for (; !beam.done(); beam.advance(kMillisecond)) most = std::max(most, allocated() - before);
  // The history takes about a mebibyte before its first sweep, at any width.
  EXPECT_LT(most, kBytes + (3 << 19));
  EXPECT_GT(beam.width(), 200);
}

TEST(Shortlist, KeepsTheBestCandidateOfEachOfTheBestKeys) {
  std::mt19937_64 random(4);
  planner::Shortlist shortlist;
  for (int round = 0; round < rounds(300); ++round) {
    const int width = 1 + static_cast<int>(random() % 200);
    shortlist.reset(width);
    std::map<std::uint32_t, float> best;
    for (int offer = 0; offer < 10 * width; ++offer) {
      const planner::Candidate candidate{
          std::uniform_real_distribution<float>()(random),
          static_cast<std::uint32_t>(beam::key_of(static_cast<int>(random() % 1000))), 0, 0};
      float& score = best.try_emplace(candidate.key, candidate.score).first->second;
      score = std::min(score, candidate.score);
      if (candidate.score < shortlist.cutoff()) shortlist.offer(candidate);
    }
    const auto& survivors = shortlist.close();
    ASSERT_LE(std::ssize(survivors), width + width / 4);
    ASSERT_GT(std::ssize(survivors), width / 2);
    float worst = 0;
    for (const planner::Candidate& survivor : survivors) {
      ASSERT_EQ(survivor.score, best.at(survivor.key));
      best.erase(survivor.key);
      worst = std::max(worst, survivor.score);
    }
    for (const auto& [key, score] : best) ASSERT_GE(score, worst);
  }
}

/// Each state is a number, and a child appends a digit to its parent. A part costs 10.
class DigitBeam final : public planner::BeamDriver {
 public:
  DigitBeam(int levels, int width, int dead_level = -1)
      : BeamDriver(levels, width), dead_level_(dead_level) {}
  using BeamDriver::actions_of;

  static std::uint32_t appended(std::uint32_t number, int digit) { return number * 10 % 1'000'003 + digit; }
  std::vector<std::uint32_t> numbers{0};

 private:
  LevelBegun begin_level() override { return {static_cast<int>(numbers.size()), width()}; }
  Effort expand(int parent) override {
    for (int digit = 0; digit < 3 && level() != dead_level_; ++digit) {
      const std::uint32_t child = appended(numbers[parent], digit);
      offer({static_cast<float>(beam::key_of(static_cast<int>(child) + level()) % 100'000), child, parent,
             digit});
    }
    return 10;
  }
  int begin_building() override { return static_cast<int>(survivors().size()); }
  Effort build(int part) override {
    add_state(survivors()[part].parent);
    record(survivors()[part].action);
    next_.push_back(survivors()[part].key);
    return 10;
  }
  LevelEnded end_level() override {
    if (!next_.empty()) numbers = std::exchange(next_, {});
    return {level() + 1};
  }

  int dead_level_;
  std::vector<std::uint32_t> next_;
};

TEST(BeamDriver, KnowsTheActionsOfEachStateThroughSweepsAndPauses) {
  DigitBeam whole(400, 500);
  DigitBeam paused(400, 500);
  whole.advance(kSecond);
  while (!paused.done()) ASSERT_LE(paused.advance(995), 1001);
  ASSERT_EQ(whole.numbers, paused.numbers);
  ASSERT_GT(whole.numbers.size(), 250U);
  EXPECT_NEAR(whole.effort_per_width(), 400 * 20, 400 * 2);
  for (int state = 0; state < std::ssize(whole.numbers); ++state) {
    std::uint32_t number = 0;
    for (const int digit : whole.actions_of(state)) number = DigitBeam::appended(number, digit);
    ASSERT_EQ(number, whole.numbers[state]);
  }
}

TEST(BeamDriver, KeepsTheLastLevelWhenNoStateHasAChild) {
  DigitBeam beam(10, 5, 4);
  beam.advance(kSecond);
  EXPECT_TRUE(beam.done() && beam.has_died());
  EXPECT_EQ(beam.level(), 4);
  EXPECT_EQ(beam.actions_of(0).size(), 4U);
}

TEST(History, DropsTheTrailsThatHaveDied) {
  planner::History history;
  std::array<int, 1> living{history.add(planner::History::kEmptyTrail, 7)};
  for (int action = 0; action < 100'000; ++action) history.add(living[0], action);
  living[0] = history.add(living[0], 8);
  history.sweep(living);
  EXPECT_EQ(living[0], 2);
  EXPECT_EQ(history.actions_of(living[0]), std::vector({7, 8}));
}

TEST(WidthSchedule, GrowsThenFitsTheLastRoundAndThenReplans) {
  constexpr double kNoLimit = std::numeric_limits<double>::infinity();
  planner::WidthSchedule schedule(
      {.first_width = 10, .growth = 3, .safe_share = 0.5, .least_useful_share = 1}, 0);
  EXPECT_FALSE(schedule.prefers_replanning(0));
  EXPECT_EQ(schedule.begin_whole_round(kNoLimit, 1000), 10);
  EXPECT_EQ(schedule.begin_whole_round(kNoLimit, 1000), 30);
  schedule.end_round(100);
  EXPECT_FALSE(schedule.prefers_replanning(12'000));
  EXPECT_EQ(schedule.begin_whole_round(12'000, 1000), 60);
  // With half of the time gone for nothing, the round narrows.
  DigitBeam beam(1000, 60);
  schedule.advance(beam, 1, 6100, 0);
  EXPECT_EQ(beam.width(), 30);
  EXPECT_TRUE(schedule.prefers_replanning(1000));
  EXPECT_EQ(schedule.begin_replanning(1000, 1000, 0.75), 20);
}

}  // namespace
}  // namespace blockshop::testing

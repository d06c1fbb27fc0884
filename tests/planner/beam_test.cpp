#include "planner/beam/beam.hpp"

#include <gtest/gtest.h>
#include <malloc.h>

#include <map>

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
      const ShopView tasks(graph, kBothDirections[random() % 2]);
      Beam beam(tasks, trained_network(tasks), 1 << (random() % 4));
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
      const ShopView tasks(graph, kBothDirections[random() % 2]);
      Beam beam(tasks, trained_network(tasks), 3);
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
      const ShopView tasks(graph, kBothDirections[random() % 2]);
      Beam beam(tasks, trained_network(tasks), 2);
      beam.follow(first_plan(graph).orders, static_cast<int>(random() % (graph.stays() + 1)));
      ASSERT_TRUE(is_valid(instance, graph, run_out(graph, beam).value()));
    }
  }
}

TEST(Beam, GivesUpUnderACeilingThatNoPlanMeets) {
  for (const Swaps swaps : kBothRules) {
    const Graph graph(shop("0:5 1:3 2:8 / 1:8 0:2 2:7"), swaps);
    const ShopView tasks(graph, Direction::forwards);
    for (const Time ceiling : {10, 25}) {
      Beam beam(tasks, trained_network(tasks), 20);
      beam.set_ceiling(ceiling);
      const auto plan = run_out(graph, beam);
      EXPECT_EQ(plan ? plan->makespan : 0, ceiling == 25 ? 25 : 0);
    }
  }
}

TEST(Beam, GivesTheSamePlanInSlicesOfAnySize) {
  const Graph graph(generate(12, 8, 1), Swaps::allowed);
  const ShopView tasks(graph, Direction::forwards);
  Beam whole(tasks, trained_network(tasks), 50);
  Beam sliced(tasks, trained_network(tasks), 50);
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
      const ShopView tasks(graph, Direction::forwards);
      Beam beam(tasks, trained_network(tasks), 50);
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
  const ShopView tasks(graph, Direction::forwards);
  const std::size_t before = allocated();
  Beam beam(tasks, trained_network(tasks), Beam::max_width(tasks, kBytes));
  if (allocated() == before) GTEST_SKIP() << "this allocator keeps no count";
  std::size_t most = 0;
  for (; !beam.done(); beam.advance(kMillisecond)) most = std::max(most, allocated() - before);
  // The history takes about a mebibyte before its first sweep, at any width.
  EXPECT_LT(most, kBytes + (3 << 19));
  EXPECT_GT(beam.width(), 200);
}

TEST(Shortlist, KeepsTheBestCandidateOfEachOfTheBestKeys) {
  std::mt19937_64 random(4);
  beam::Shortlist shortlist;
  for (int round = 0; round < rounds(300); ++round) {
    const int width = 1 + static_cast<int>(random() % 200);
    shortlist.reset(width);
    std::map<std::uint32_t, float> best;
    for (int offer = 0; offer < 10 * width; ++offer) {
      const beam::Candidate candidate{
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
    for (const beam::Candidate& survivor : survivors) {
      ASSERT_EQ(survivor.score, best.at(survivor.key));
      best.erase(survivor.key);
      worst = std::max(worst, survivor.score);
    }
    for (const auto& [key, score] : best) ASSERT_GE(score, worst);
  }
}

TEST(History, KeepsTheLivingBranchesThroughSweeps) {
  struct Entry {
    int move;
    std::vector<int> tasks;
  };
  std::mt19937_64 random(5);
  beam::History history;
  std::vector<Entry> living(500, {beam::History::kRoot});
  for (int level = 0; level < 400; ++level) {
    std::vector<Entry> next;
    while (next.size() < living.size()) {
      Entry& child = next.emplace_back(living[random() % living.size()]);
      child.move = history.add(child.move, child.tasks.emplace_back(random() % 1000));
    }
    living = std::move(next);
    history.sweep(living);
  }
  for (const Entry& state : living) {
    ASSERT_EQ(history.choices_up_to(state.move), state.tasks);
    ASSERT_LT(state.move, 500 * 399);
  }
}

}  // namespace
}  // namespace blockshop::testing

// The trees under every rule of a shop.
#include <gtest/gtest.h>

#include "helpers/enumerate.hpp"
#include "helpers/shops.hpp"
#include "search/gaps.hpp"
#include "search/lanes/lane_evaluator.hpp"
#include "search/paths.hpp"
#include "search/root_bound.hpp"
#include "search/sequential.hpp"
#include "search/symmetry.hpp"

namespace blockshop::testing {
namespace {

constexpr Time kInfeasible = -1;

/// In the shop's time. Every plan on the way goes to the checker.
Time least_value(const Case& problem, const Graph& graph, Evaluator& evaluator, const Subtree& subtree,
                 Time bound) {
  Time best = kInfeasible;
  for (evaluator.add(subtree); !evaluator.empty();) {
    const Slice slice = evaluator.explore(bound, kAnyNodes);
    if (!slice.best) continue;
    bound = slice.best->value;
    const Plan plan = to_plan(problem.instance, graph, *slice.best);
    EXPECT_EQ(fault_of(problem, plan), std::nullopt) << describe(problem);
    best = value_of(problem.instance, plan, problem.objective);
    EXPECT_EQ(best, bound * graph.clock().step) << describe(problem);
  }
  return best;
}

Time reference_value(const Case& problem) {
  const Graph graph = problem.graph();
  return least_value(problem, graph, *make_sequential_evaluator(graph), {}, graph.no_plan_value());
}

/// Its bounds are weak, and a few trees would take most of the time.
bool suits_reference(const Case& problem) {
  const Graph graph = problem.graph();
  const std::unique_ptr<Evaluator> reference = make_sequential_evaluator(graph);
  reference->add({});
  Time bound = graph.no_plan_value();
  for (std::uint64_t nodes = 0; nodes < 3000 && !reference->empty();) {
    const Slice slice = reference->explore(bound, 500);
    nodes += slice.nodes;
    if (slice.best) bound = slice.best->value;
  }
  return reference->empty();
}

/// With every shortcut that a run takes. `known` is a value to start just above.
Time lanes_value(const Case& problem, const LaneOptions& options = {}, Time known = kInfeasible) {
  const Graph graph = problem.graph();
  const Time bound = known == kInfeasible ? graph.no_plan_value() : known / graph.clock().step + 1;
  const Time value =
      least_value(problem, graph, *make_lane_evaluator(graph, bound, options), whole_tree(graph), bound);
  if (value != kInfeasible) {
    EXPECT_LE(root_bound(graph) * graph.clock().step, value) << describe(problem);
  }
  return value;
}

LaneOptions lanes_for(int round) {
  const std::vector<std::string> targets = lane_targets();
  return {targets[round % targets.size()], 2 << round / 8 % 3};
}

/// Returns the enumeration's plan.
std::optional<Plan> expect_one_optimum(const Case& problem, int round) {
  std::optional<Plan> plan = enumerate_best(problem);
  const Time optimum = plan ? value_of(problem.instance, *plan, problem.objective) : kInfeasible;
  EXPECT_EQ(reference_value(problem), optimum) << round << ": " << describe(problem);
  EXPECT_EQ(lanes_value(problem, lanes_for(round)), optimum) << round << ": " << describe(problem);
  EXPECT_EQ(lanes_value(problem, {}, optimum), optimum) << round << ": " << describe(problem);
  return plan;
}

template <typename Change>
Time value_after(const Case& problem, Change change) {
  Shop shop = problem.instance.shop();
  change(shop);
  return lanes_value({Instance(std::move(shop)), problem.swaps, problem.objective});
}

}  // namespace

TEST(Rules, GiveLanesReferenceAndEnumerationOneOptimum) {
  std::mt19937_64 random(31);
  int infeasible = 0;
  for (int round = 0; round < rounds(4000) && !HasFailure(); ++round) {
    const Case problem =
        round % 2 == 0 ? random_case(random, 3, 3) : random_case(random, 2 + round % 3, 4 - round % 3);
    const std::optional<Plan> plan = expect_one_optimum(problem, round);
    infeasible += plan ? 0 : 1;
    if (plan && round % 3 == 0) expect_one_optimum(replanned(random, problem, *plan), round);
  }
  EXPECT_GT(infeasible, rounds(40));
}

TEST(Rules, GiveLanesAndReferenceOneOptimumOnLargerShops) {
  std::mt19937_64 random(32);
  int compared = 0;
  for (int round = 0; round < rounds(500) && !HasFailure(); ++round) {
    const Case problem = random_case(random, 5, 3);
    if (!suits_reference(problem)) continue;
    ++compared;
    const Time optimum = reference_value(problem);
    EXPECT_EQ(lanes_value(problem, lanes_for(round)), optimum) << round << ": " << describe(problem);
    EXPECT_EQ(lanes_value(problem, {.pool_bytes = 0}, optimum), optimum)
        << round << ": " << describe(problem);
  }
  EXPECT_GT(compared, rounds(350));
}

TEST(Rules, ChargeTheFirstJobOfAFamilyItsSetUpAtTheRoot) {
  Shop shop{.machines = {{"A"}, {"B"}}};
  shop.jobs = {{.label = "J", .steps = {{.machine = 0, .duration = 7, .setup = 8}, {1, 0}, {0, 0}}}};
  const Graph graph(Instance(shop), Swaps::allowed);
  EXPECT_EQ(LeastGaps(graph).first_start(0) * graph.clock().step, 8);
}

TEST(Rules, NeverMakeMoreCapacityWorse) {
  std::mt19937_64 random(33);
  for (int round = 0; round < rounds(400) && !HasFailure(); ++round) {
    const Case problem = random_case(random, 4, 3);
    const Time value = lanes_value(problem);
    if (value == kInfeasible) continue;
    const auto index = random() % problem.instance.machines().size();
    const Time with_more = value_after(problem, [&](Shop& shop) {
      Machine& machine = shop.machines[index];
      Step& step = shop.jobs.front().steps.back();
      if (round % 3 == 0) {
        int& places = machine.store ? shop.stores[*machine.store].places : machine.buffer;
        places += places == kUnlimited ? 0 : 1;
      } else if (round % 3 == 1 || step.options() > 1 || step.machine == static_cast<int>(index)) {
        ++machine.count;
      } else {
        step.alternatives.push_back({static_cast<int>(index), 3});
      }
    });
    EXPECT_NE(with_more, kInfeasible) << describe(problem);
    EXPECT_LE(with_more, value) << describe(problem);
  }
}

TEST(Rules, TreatAPlaceForEachJobAsUnlimited) {
  std::mt19937_64 random(34);
  for (int round = 0; round < rounds(300) && !HasFailure(); ++round) {
    Case problem = random_case(random, 3, 2);
    Shop shop = problem.instance.shop();
    for (Machine& machine : shop.machines) machine = {machine.label, machine.count, 3, {}, machine.clearance};
    problem.instance = Instance(shop);
    const std::optional<Plan> plan = enumerate_best(problem);
    const Time unlimited = value_after(problem, [](Shop& changed) {
      for (Machine& machine : changed.machines) machine.buffer = kUnlimited;
    });
    EXPECT_EQ(plan ? value_of(problem.instance, *plan, problem.objective) : kInfeasible, unlimited)
        << describe(problem);
  }
}

}  // namespace blockshop::testing

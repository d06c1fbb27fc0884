// Node is the reference for the other ways of bounding, and all of them work on any graph of the five parts.
#include <gtest/gtest.h>

#include "helpers/random_parts.hpp"
#include "helpers/ruled_shops.hpp"
#include "helpers/shops.hpp"
#include "model/graph/fingerprint.hpp"
#include "model/presolve/cells.hpp"
#include "model/presolve/presolve.hpp"
#include "search/incremental_node.hpp"
#include "search/lanes/lane_evaluator.hpp"
#include "search/paths.hpp"
#include "search/root_bound.hpp"
#include "search/sequential.hpp"
#include "search/symmetry.hpp"

namespace blockshop::testing {
namespace {

Schedule best_schedule(const Graph& graph, Evaluator& evaluator, const Subtree& subtree = {}) {
  Schedule best = no_schedule(graph);
  for (evaluator.add(subtree); !evaluator.empty();)
    if (Slice slice = evaluator.explore(best.value, kAnyNodes); slice.best) best = std::move(*slice.best);
  return best;
}

Schedule best_by_lanes(const Graph& graph, const LaneOptions& options = {}) {
  return best_schedule(graph, *make_lane_evaluator(graph, graph.no_plan_value(), options), whole_tree(graph));
}

std::optional<Time> ticks_of(const Graph& graph, const Schedule& schedule) {
  return schedule.exists() ? std::optional(graph.value_scale().ticks_at(schedule.value)) : std::nullopt;
}

/// Decisions of every kind, which may contradict each other.
Path random_decisions(const Graph& graph, std::mt19937_64& random) {
  Path path;
  for (auto tries = random() % 6; tries > 0; --tries) {
    const int a = static_cast<int>(random() % graph.stays());
    const std::vector<int>& rivals = graph.stays_on(graph.stay(a).machine);
    const int b = rivals.empty() ? a : rivals[random() % rivals.size()];
    Decision decision{a, a, Decision::kTake};
    if (graph.stay(a).job != graph.stay(b).job) {
      decision = {a, b, graph.is_parallel(graph.stay(a).machine) ? Decision::kHandover : Decision::kOrder};
    } else if (!graph.is_optional(a)) {
      continue;
    }
    path.push_back(random() % 2 == 0 ? decision : decision.reversed());
  }
  return path;
}

/// Returns whether the node lives, and the lane has all its windows exactly.
bool expect_lane_within_reference(const Graph& graph, const Path& path, Time bound, int lane_bytes) {
  LaneBatch batch(graph, bound, {.min_lane_bytes = lane_bytes, .beyond_node = false});
  BranchWeights weights(graph);
  LaneBlock block(batch.root().size());
  batch.load(std::vector<LaneSource>{{batch.root().front().bytes.data(), 0}}, block);
  for (const Decision decision : path) batch.select(0, decision);
  LaneSweep outcome = batch.settle(bound, 0, kAllLanes, weights);
  while (outcome.moving != 0) outcome = batch.settle(bound, 0, kAllLanes, weights);
  const std::optional<Node> node = settled_node(graph, path, bound);
  if (!node) return false;
  EXPECT_EQ(outcome.dead & 1U, 0);
  bool is_equal = true;
  for (int event = 0; event < graph.events(); ++event) {
    const Time latest = std::min(batch.latest(0, event, bound), graph.horizon());
    EXPECT_LE(batch.head(0, event), node->head(event));
    EXPECT_GE(latest, node->latest(event));
    is_equal &= batch.head(0, event) == node->head(event) && latest == node->latest(event);
  }
  return is_equal;
}

}  // namespace

TEST(Reference, HasTheStateOfTheIncrementalNodeOnTextbookShops) {
  std::mt19937_64 random(51);
  int lived = 0;
  for (int round = 0; round < rounds(3000) && !HasFailure(); ++round) {
    const Instance instance = random_shop(random, {6, 4, 5, 9});
    const Graph graph(instance, kBothRules[round % 2]);
    const Path path = random_path(graph, random, 6);
    const Time bound = 1 + std::min<Time>(root_bound(graph) + random() % 20, graph.horizon());
    const auto node = settled_node(graph, path, bound);
    const auto fast = settled_node<IncrementalNode>(graph, path, bound);
    ASSERT_EQ(fast.has_value(), node.has_value()) << describe(instance);
    if (!node) continue;
    ++lived;
    for (int event = 0; event < graph.events(); ++event)
      ASSERT_EQ(std::pair(fast->head(event), fast->tail(event)),
                std::pair(node->head(event), node->tail(event)))
          << describe(instance);
    for (const Decision pair : decisions_of(graph, job_after_job(graph)))
      for (const Decision side : {pair, pair.reversed()})
        ASSERT_EQ(fast->is_selected(side), node->is_selected(side)) << describe(instance);
  }
  EXPECT_GT(lived, rounds(1000));
}

TEST(Reference, MakesEveryDeductionOfTheLanesUnderEveryPart) {
  std::mt19937_64 random(52);
  int equal = 0;
  for (int round = 0; round < rounds(6000) && !HasFailure(); ++round) {
    const Case problem = random_case(random, 4, 3);
    const Graph graph = round % 3 == 0 ? Graph(random_parts(random)) : problem.graph();
    SCOPED_TRACE(round % 3 == 0 ? "parts " + std::to_string(round) : describe(problem));
    const Time least = root_bound(graph);
    const Time bound = std::min<Time>(least + 1 + random() % (least + 20), graph.no_plan_value());
    equal += expect_lane_within_reference(graph, random_decisions(graph, random), bound, 2 << round / 3 % 3);
  }
  EXPECT_GT(equal, rounds(1500));
}

TEST(Parts, GiveLanesReferencePresolveAndEnumerationOneOptimum) {
  std::mt19937_64 random(53);
  int feasible = 0;
  for (int round = 0; round < rounds(2500) && !HasFailure(); ++round) {
    SCOPED_TRACE(round);
    const GraphParts parts = random_parts(random);
    const std::optional<Time> optimum = enumerate_least_value(parts);
    const Graph graph(parts);
    EXPECT_EQ(ticks_of(graph, best_schedule(graph, *make_sequential_evaluator(graph))), optimum);
    EXPECT_EQ(ticks_of(graph, best_by_lanes(graph, {.min_lane_bytes = 2 << round % 3})), optimum);
    const Graph smaller = presolved(graph).value();
    EXPECT_EQ(ticks_of(smaller, best_by_lanes(smaller)), optimum);
    if (!optimum) continue;
    ++feasible;
    EXPECT_LE(root_bound(graph), *optimum);
    const Cells cells(smaller);
    std::vector<Schedule> plans;
    plans.reserve(cells.size());
    for (int cell = 0; cell < cells.size(); ++cell) plans.push_back(best_by_lanes(cells[cell]));
    EXPECT_EQ(ticks_of(smaller, cells.join(plans)), optimum);
  }
  EXPECT_GT(feasible, rounds(1500));
}

TEST(Parts, EachChangeTheFingerprint) {
  std::mt19937_64 random(54);
  const GraphParts base = random_parts(random);
  const std::vector<std::function<void(GraphParts&)>> changes{
      [](GraphParts& parts) {
        parts.links.push_back({0, 1, {0, 0, 3}});
      },
      [](GraphParts& parts) {
        parts.jobs[1].lags.push_back({0, 1, 3});
      },
      [](GraphParts& parts) {
        parts.jobs[1].lags.push_back({0, 1, 3, 0});
      },
      [](GraphParts& parts) { parts.jobs[1].events[1].earliest += 1; },
      [](GraphParts& parts) { parts.jobs[1].stays[0].family_after = 2; },
      [](GraphParts& parts) { parts.jobs[1].stays[0].first_start += 9; },
      [](GraphParts& parts) { parts.jobs[1].penalties[0].weight += 1; }};
  for (const auto& change : changes) {
    GraphParts parts = base;
    change(parts);
    EXPECT_NE(fingerprint(Graph(parts)), fingerprint(Graph(base))) << &change - changes.data();
  }
}

TEST(KnownPlan, IsNeverCutOff) {
  std::mt19937_64 random(55);
  int checks = 0;
  for (int round = 0; round < rounds(1600) && !HasFailure(); ++round) {
    const Case problem = round % 4 == 1 ? Case{random_shop(random, {7, 4, 4, 9}), kBothRules[round / 4 % 2]}
                                        : random_case(random, 4, 3);
    const Graph graph = round % 4 == 0 ? Graph(random_parts(random)) : problem.graph();
    const Schedule best = best_by_lanes(graph);
    if (!best.exists()) continue;
    KnownPlan known(graph, best);
    const Time bound = std::min<Time>(best.value + 1 + random() % 3, graph.no_plan_value());
    EXPECT_NO_THROW(search(*make_lane_evaluator(graph, bound, {.known_plan = &known}), bound))
        << round << ": " << describe(problem);
    EXPECT_NO_THROW(search(*make_sequential_evaluator(graph, kDefaultPoolBytes, &known), bound))
        << round << ": " << describe(problem);
    checks += known.checks();
  }
  EXPECT_GT(checks, rounds(6000));
}

TEST(KnownPlan, NamesTheDeductionThatCutsItOff) {
  // The lanes believe that the second job takes longer than it does in the plan's own graph.
  const Graph graph(shop("0:2 1:3 / 0:1 1:2"), Swaps::allowed);
  const Graph slower(shop("0:2 1:3 / 0:5 1:2"), Swaps::allowed);
  KnownPlan known(graph, best_by_lanes(graph));
  try {
    search(*make_lane_evaluator(slower, 20, {.known_plan = &known}), 20);
    ADD_FAILURE();
  } catch (const std::logic_error& error) {
    EXPECT_STREQ(error.what(),
                 "the known plan is cut off by the window from 5 to 17 of event 4, which it has at 1");
  }
}

}  // namespace blockshop::testing

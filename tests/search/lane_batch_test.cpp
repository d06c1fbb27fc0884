#include "search/lanes/batch.hpp"

#include <gtest/gtest.h>

#include "helpers/shops.hpp"
#include "search/paths.hpp"
#include "search/root_bound.hpp"

namespace blockshop::testing {
namespace {

void expect_same_node(const Graph& graph, const LaneBatch& batch, int lane, const Branching& branching,
                      const IncrementalNode& node) {
  for (int event = 0; event < graph.events(); ++event) {
    ASSERT_EQ(batch.head(lane, event), node.head(event));
    ASSERT_EQ(batch.tail(lane, event), node.tail(event));
  }
  bool has_open_pair = false;
  for (const Decision pair : decisions_of(graph, job_after_job(graph))) {
    ASSERT_EQ(batch.is_selected(lane, pair), node.is_selected(pair));
    ASSERT_EQ(batch.is_selected(lane, pair.reversed()), node.is_selected(pair.reversed()));
    has_open_pair |= node.is_open(pair.first, pair.second);
  }
  ASSERT_EQ(branching.value, node.value());
  ASSERT_EQ(branching.is_leaf, !has_open_pair);
  ASSERT_TRUE(branching.is_leaf || node.is_open(branching.decision.first, branching.decision.second));
}

/// The score of a pair, as BranchWeights defines it.
int score_of(const Graph& graph, const IncrementalNode& node, Time bound, BranchWeights& weights,
             Decision pair) {
  const WeightTables tables = weights.tables();
  const auto window = [&](int stay) {
    const Time length = bound - node.head(graph.leave(stay)) - node.tail(graph.start(stay));
    return static_cast<int>(tables.shift >= 0 ? length << tables.shift : length >> -tables.shift);
  };
  int terms = 0;
  for (const int stay : {pair.first, pair.second}) {
    const int job = graph.stay(stay).job;
    terms += window(stay) + static_cast<std::int16_t>(tables.offsets[stay]);
    for (int other = graph.first_stay(job); other <= graph.last_stay(job); ++other)
      terms -= window(other) * static_cast<std::int16_t>(tables.job_shares[job]) >> 16;
  }
  return terms * weights.weight(pair) >> 16;
}

void expect_least_score(const Graph& graph, const IncrementalNode& node, Time bound, BranchWeights& weights,
                        Decision chosen) {
  const int least = score_of(graph, node, bound, weights, chosen);
  for (int machine = 0; machine < graph.machines(); ++machine)
    ASSERT_TRUE(node.visit_open_pairs(machine, [&](int a, int b) {
      return score_of(graph, node, bound, weights, {a, b}) >= least;
    }));
}

/// Returns how many lanes lived.
int compare_batch(const Graph& graph, const LaneOptions& options, std::mt19937_64& random) {
  const Time bound = root_bound(graph) + 1 + static_cast<Time>(random() % (root_bound(graph) + 1));
  LaneBatch batch(graph, bound, options);
  BranchWeights weights(graph);
  LaneBlock block(batch.root().size());
  std::vector<Path> paths(1 + random() % std::min(batch.lanes(), graph.stays() > 50 ? 3 : kMaxLanes));
  batch.load(std::vector<LaneSource>(paths.size(), {batch.root().front().bytes.data(), 0}), block);
  for (int lane = 0; lane < std::ssize(paths); ++lane) {
    paths[lane] = random_path(graph, random, graph.stays() / 2);
    for (const Decision decision : paths[lane]) batch.select(lane, decision);
  }
  LaneSweep outcome = batch.settle(bound, 0, kAllLanes, weights);
  while (outcome.moving != 0) outcome = batch.settle(bound, 0, kAllLanes, weights);
  std::vector<Branching> branchings(paths.size());
  batch.choose(bound, weights, branchings);
  int lived = 0;
  for (int lane = 0; lane < std::ssize(paths); ++lane) {
    const auto node = settled_node<IncrementalNode>(graph, paths[lane], bound);
    EXPECT_EQ((outcome.dead >> lane & 1U) == 0, node.has_value());
    if (node) expect_same_node(graph, batch, lane, branchings[lane], *node);
    if (node && !branchings[lane].is_leaf)
      expect_least_score(graph, *node, bound, weights, branchings[lane].decision);
    lived += node ? 1 : 0;
  }
  return lived;
}

}  // namespace

TEST(LaneBatch, SettlesAndBranchesExactlyAsTheReferenceDoes) {
  std::mt19937_64 random(7);
  for (const std::string& target : lane_targets()) {
    for (const int bytes : {2, 4, 8}) {
      int lived = 0;
      for (int round = 0; round < rounds(300); ++round) {
        // The large ones have from 7 to 46 stays a machine, which reaches every size of group.
        const Instance instance = round % 7 == 0 ? generate(7 + round / 7 % 40, 3, round)
                                                 : random_shop(random, {8, 5, 5, Time{9} << (bytes - 2) * 8});
        SCOPED_TRACE(target + ", " + std::to_string(bytes) + " bytes: " + describe(instance));
        lived += compare_batch(Graph(instance, kBothRules[round % 2]), {target, bytes, false}, random);
        if (HasFailure()) return;
      }
      EXPECT_GT(lived, rounds(50));
    }
  }
}

}  // namespace blockshop::testing

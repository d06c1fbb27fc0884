#include <gtest/gtest.h>

#include <algorithm>

#include "helpers/shops.hpp"
#include "search/lanes/batch.hpp"
#include "search/paths.hpp"
#include "search/root_bound.hpp"

namespace blockshop::testing {
namespace {

struct Task {
  Time head;
  Time length;
  Time tail;
};

/// The earliest end of those tasks with at least this tail, and of `extra` if it is one.
Time earliest_end(const std::vector<Task>& tasks, Time tail, const Task* extra = nullptr) {
  const auto is_in = [&](const Task& task) { return task.tail >= tail || &task == extra; };
  Time end = 0;
  for (const Task& first : tasks) {
    if (!is_in(first)) continue;
    Time work = 0;
    for (const Task& task : tasks) work += is_in(task) && task.head >= first.head ? task.length : 0;
    end = std::max(end, first.head + work);
  }
  return end;
}

/// Edge finding by its definition. Returns false if the tasks cannot end below the bound.
bool raise_heads(std::vector<Task>& tasks, Time bound) {
  const std::vector<Task> old = tasks;
  for (const Task& last : old) {
    const Time set_end = earliest_end(old, last.tail);
    if (set_end + last.tail >= bound) return false;
    for (std::size_t other = 0; other < old.size(); ++other)
      if (old[other].tail < last.tail && earliest_end(old, last.tail, &old[other]) + last.tail >= bound)
        tasks[other].head = std::max(tasks[other].head, set_end);
  }
  return true;
}

struct Times {
  std::vector<Time> heads;
  std::vector<Time> tails;

  bool operator==(const Times&) const = default;
};

Times times_of(const Graph& graph, const LaneBatch& batch, int lane) {
  Times times;
  for (int event = 0; event < graph.events(); ++event) {
    times.heads.push_back(batch.head(lane, event));
    times.tails.push_back(batch.tail(lane, event));
  }
  return times;
}

bool find_edges(const Graph& graph, int machine, Time bound, Times& times) {
  const std::vector<int>& stays = graph.stays_on(machine);
  for (const bool is_reversed : {false, true}) {
    const auto ends_of = [&](int stay) {
      Time* head = &times.heads[graph.start(stay)];
      Time* tail = &times.tails[graph.leave(stay)];
      return is_reversed ? std::pair(tail, head) : std::pair(head, tail);
    };
    std::vector<Task> tasks;
    for (const int stay : stays) {
      const Time blocked = times.heads[graph.leave(stay)] - (bound - 1 - times.tails[graph.start(stay)]);
      tasks.push_back(
          {*ends_of(stay).first, std::max(blocked, graph.stay(stay).duration), *ends_of(stay).second});
    }
    if (!raise_heads(tasks, bound)) return false;
    for (std::size_t position = 0; position < stays.size(); ++position)
      *ends_of(stays[position]).first = tasks[position].head;
  }
  return true;
}

struct Tally {
  int killed = 0;
  int raised = 0;
};

void compare_edges(const Graph& graph, const LaneOptions& options, std::mt19937_64& random, Tally& tally) {
  const Time bound = root_bound(graph) + 1 + static_cast<Time>(random() % (root_bound(graph) / 6 + 1));
  LaneBatch batch(graph, bound, options);
  BranchWeights weights(graph);
  LaneBlock block(batch.root().size());
  batch.load(std::vector<LaneSource>(batch.lanes(), {batch.root().front().bytes.data(), 0}), block);
  for (int lane = 0; lane < batch.lanes(); ++lane)
    for (const Decision decision : random_path(graph, random, graph.stays() / 3))
      batch.select(lane, decision);
  const LaneMask dead = batch.settle(bound, 0, kAllLanes, weights).dead;
  std::vector<Times> before(batch.lanes());
  for (int lane = 0; lane < batch.lanes(); ++lane) before[lane] = times_of(graph, batch, lane);

  const int machine = static_cast<int>(random() % graph.machines());
  const LaneSweep found = batch.find_edges(machine, bound);
  for (int lane = 0; lane < batch.lanes(); ++lane) {
    if ((dead >> lane & 1U) != 0) continue;
    Times expected = before[lane];
    const bool lives = find_edges(graph, machine, bound, expected);
    ASSERT_EQ((found.dead >> lane & 1U) == 0, lives);
    tally.killed += lives ? 0 : 1;
    if (!lives) continue;
    ASSERT_EQ(times_of(graph, batch, lane), expected);
    ASSERT_EQ((found.moving >> lane & 1U) == 0, expected == before[lane]);
    tally.raised += expected == before[lane] ? 0 : 1;
  }
}

}  // namespace

TEST(LaneEdges, AreThoseOfTheDefinition) {
  std::mt19937_64 random(15);
  for (const std::string& target : lane_targets()) {
    for (const int bytes : {2, 4, 8}) {
      Tally tally;
      for (int round = 0; tally.raised < rounds(60) || tally.killed == 0; ++round) {
        ASSERT_LT(round, 20000) << "edge finding hardly ever acts";
        const Instance instance = round % 3 == 0 ? generate(5 + round / 3 % 14, 3, round)
                                                 : random_shop(random, {9, 3, 4, Time{9} << (bytes - 2) * 8});
        SCOPED_TRACE(target + ", " + std::to_string(bytes) + " bytes: " + describe(instance));
        compare_edges(Graph(instance, kBothRules[round % 2]), {target, bytes, false}, random, tally);
        if (HasFailure()) return;
      }
    }
  }
}

}  // namespace blockshop::testing

// Between two jobs in a row, the second machine is taken after the longer of the earlier job's second step
// and the later job's first. That makes the line a travelling salesman problem of the kind that Gilmore and
// Gomory (1964) solved, with one more job of no length to close the tour (Reddi and Ramamoorthy 1972).
#include "search/two_machines.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "model/shop/limits.hpp"
#include "support/disjoint_sets.hpp"

namespace blockshop {
namespace {

std::vector<int> sorted_by(const std::vector<TwoSteps>& jobs, Time TwoSteps::*step) {
  std::vector<int> order(jobs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int job) { return jobs[job].*step; });
  return order;
}

/// The jobs that every plan moves from one machine straight to another. Other rules only delay them.
struct TwoMachineLine {
  std::vector<TwoSteps> steps;
  std::vector<int> jobs;
  Time least_head = kNoBound;
  Time least_tail = kNoBound;

  Time bound(const TwoMachinePlan& plan) const { return least_head + plan.makespan + least_tail; }
};

/// Calls `visit(line)` for each two machines that have one.
template <typename Visitor>
void visit_lines(const Graph& graph, Visitor visit) {
  const std::vector<Time> heads = graph.heads_alone();
  std::vector<Time> tails(graph.events());
  for (int event = graph.events() - 1; event >= 0; --event)
    if (const int next = graph.starting_at(event); next != Graph::kNone)
      tails[event] = tails[event + 1] + graph.choice(next).shortest;
  for (int machine = 0; machine < graph.machines(); ++machine) {
    std::map<int, TwoMachineLine> by_next_machine;
    for (const int stay : graph.stays_on(machine)) {
      const int following = graph.fixed_stay(graph.starting_at(graph.leave(stay)));
      if (!graph.is_fixed(stay) || following == Graph::kNone) continue;
      const Stay& next = graph.stay(following);
      if (next.machine == machine) continue;
      TwoMachineLine& line = by_next_machine[next.machine];
      line.steps.push_back({graph.stay(stay).duration, next.duration});
      line.jobs.push_back(next.job);
      line.least_head = std::min(line.least_head, heads[graph.start(stay)]);
      line.least_tail = std::min(line.least_tail, tails[next.leave]);
    }
    for (const auto& [next_machine, line] : by_next_machine) visit(line);
  }
}

}  // namespace

TwoMachinePlan solve_two_machines(std::span<const TwoSteps> given) {
  std::vector<TwoSteps> jobs(given.begin(), given.end());
  const int closing = static_cast<int>(jobs.size());
  jobs.push_back({0, 0});

  // The best assignment of successors matches both steps by rank. It may fall into several cycles.
  const std::vector<int> earlier = sorted_by(jobs, &TwoSteps::second);
  std::vector<int> later = sorted_by(jobs, &TwoSteps::first);
  DisjointSets cycles(jobs.size());
  for (int rank = 0; rank <= closing; ++rank) cycles.join(earlier[rank], later[rank]);

  // Neighbours in rank can exchange successors. The cheapest exchanges that join all cycles are a spanning
  // tree.
  const auto steps_at = [&](int rank) {
    return std::minmax(jobs[earlier[rank]].second, jobs[later[rank]].first);
  };
  std::vector<std::pair<Time, int>> exchanges;
  exchanges.reserve(closing);
  for (int rank = 0; rank < closing; ++rank)
    exchanges.emplace_back(std::max<Time>(0, steps_at(rank + 1).first - steps_at(rank).second), rank);
  std::ranges::sort(exchanges);
  std::vector<int> rising;
  std::vector<int> falling;
  for (const auto& [cost, rank] : exchanges)
    if (cycles.join(earlier[rank], earlier[rank + 1]))
      (jobs[later[rank]].first >= jobs[earlier[rank]].second ? rising : falling).push_back(rank);

  // Only in this order do their costs add up to no more than the tree's.
  std::ranges::sort(rising, std::greater());
  std::ranges::sort(falling);
  for (const std::vector<int>* ranks : {&rising, &falling})
    for (const int rank : *ranks) std::swap(later[rank], later[rank + 1]);

  std::vector<int> successor(jobs.size());
  TwoMachinePlan plan;
  for (int rank = 0; rank <= closing; ++rank) {
    successor[earlier[rank]] = later[rank];
    plan.makespan += steps_at(rank).second;
  }
  for (int job = successor[closing]; job != closing; job = successor[job]) plan.order.push_back(job);
  return plan;
}

Time two_machine_bound(const Graph& graph) {
  Time bound = 0;
  visit_lines(graph, [&](const TwoMachineLine& line) {
    if (line.jobs.size() > 1) bound = std::max(bound, line.bound(solve_two_machines(line.steps)));
  });
  return bound;
}

std::optional<JobOrder> best_order_on_two_machines(const Graph& graph) {
  std::optional<JobOrder> best;
  Time largest = -1;
  visit_lines(graph, [&](const TwoMachineLine& line) {
    if (std::ssize(line.jobs) != graph.jobs() || std::ranges::adjacent_find(line.jobs) != line.jobs.end())
      return;
    TwoMachinePlan plan = solve_two_machines(line.steps);
    if (line.bound(plan) <= largest) return;
    largest = line.bound(plan);
    best = std::move(plan.order);
  });
  return best;
}

}  // namespace blockshop

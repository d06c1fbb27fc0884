#include "model/timing/job_order.hpp"

#include <functional>
#include <queue>
#include <utility>

namespace blockshop {

Orders orders_of(const Graph& graph, std::span<const int> jobs) {
  Orders orders(graph.machines());
  for (const int job : jobs)
    for (int stay = graph.first_stay(job); stay <= graph.last_stay(job); ++stay)
      orders[graph.stay(stay).machine].push_back(stay);
  return orders;
}

// A topological sort. Jobs that could come in either order come in that of their ends.
std::optional<JobOrder> job_order_of(const Graph& graph, const Schedule& schedule) {
  std::vector<int> next_job(graph.stays(), Graph::kNone);
  std::vector<int> waits(graph.jobs());
  for (const std::vector<int>& order : schedule.orders) {
    for (std::size_t position = 1; position < order.size(); ++position) {
      const int job = graph.stay(order[position]).job;
      if (job == graph.stay(order[position - 1]).job) continue;
      next_job[order[position - 1]] = job;
      ++waits[job];
    }
  }

  using Ready = std::pair<Time, int>;
  std::priority_queue<Ready, std::vector<Ready>, std::greater<>> ready;
  const auto release = [&](int job) {
    ready.emplace(schedule.times[graph.leave(graph.last_stay(job))], job);
  };
  for (int job = 0; job < graph.jobs(); ++job)
    if (waits[job] == 0) release(job);
  JobOrder jobs;
  while (!ready.empty()) {
    const int job = jobs.emplace_back(ready.top().second);
    ready.pop();
    for (int stay = graph.first_stay(job); stay <= graph.last_stay(job); ++stay)
      if (next_job[stay] != Graph::kNone && --waits[next_job[stay]] == 0) release(next_job[stay]);
  }
  if (std::ssize(jobs) < graph.jobs()) return std::nullopt;
  return jobs;
}

}  // namespace blockshop

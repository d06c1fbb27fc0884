#include "search/root_bound.hpp"

#include <algorithm>
#include <queue>

#include "model/limits.hpp"
#include "search/two_machines.hpp"

namespace blockshop {
namespace {

struct Task {
  Time head;
  Time left;
  Time tail;

  bool operator<(const Task& other) const { return tail < other.tail; }
};

/// Always runs the released task with the longest tail.
Time preemptive_makespan(std::vector<Task>& tasks) {
  std::sort(tasks.begin(), tasks.end(), [](const Task& a, const Task& b) { return a.head < b.head; });
  std::priority_queue<Task> released;
  Time now = 0;
  Time makespan = 0;
  for (auto next = tasks.begin(); next != tasks.end() || !released.empty();) {
    if (released.empty()) now = std::max(now, next->head);
    for (; next != tasks.end() && next->head <= now; ++next) released.push(*next);
    Task task = released.top();
    released.pop();
    const Time run = std::min(task.left, (next == tasks.end() ? kNoBound : next->head) - now);
    now += run;
    task.left -= run;
    makespan = std::max(makespan, now + task.tail);
    if (task.left > 0) released.push(task);
  }
  return makespan;
}

}  // namespace

std::vector<Time> machine_bounds(const Graph& graph) {
  std::vector<std::vector<Task>> tasks(graph.machines());
  for (int job = 0; job < graph.jobs(); ++job) {
    Time length = 0;
    for (int stay = graph.first_stay(job); stay <= graph.last_stay(job); ++stay)
      length += graph.stay(stay).duration;
    Time head = 0;
    for (int stay = graph.first_stay(job); stay <= graph.last_stay(job); ++stay) {
      const Time duration = graph.stay(stay).duration;
      tasks[graph.stay(stay).machine].push_back({head, duration, length - head - duration});
      head += duration;
    }
  }
  std::vector<Time> bounds;
  bounds.reserve(tasks.size());
  for (auto& on_machine : tasks) bounds.push_back(preemptive_makespan(on_machine));
  return bounds;
}

Time root_bound(const Graph& graph) {
  return std::max(std::ranges::max(machine_bounds(graph)), two_machine_bound(graph));
}

}  // namespace blockshop

#include "search/root_bound.hpp"

#include <algorithm>
#include <map>
#include <queue>

#include "model/shop/limits.hpp"
#include "search/two_machines.hpp"

namespace blockshop {
namespace {

/// Limits the work: the number of sets of alternative machines, multiplied by the graph's choices.
constexpr int kMostSetChoices = 200'000;
constexpr std::size_t kMostWeightLevels = 8;

struct Task {
  Time head;
  Time left;
  Time tail;
  int job;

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

/// The steps that must run on one set of machines, and the number of units in that set.
struct Load {
  int units = 0;
  std::vector<Task> tasks;
};

/// A load for each machine, and then for the commonest sets of alternatives and for all of those together.
std::vector<Load> loads_of(const Graph& graph, const std::vector<Time>& heads) {
  std::vector<Load> loads(graph.machines());
  std::map<std::vector<int>, std::vector<Task>> by_set;
  std::vector<int> machines;
  for (int job = 0; job < graph.jobs(); ++job) {
    Time tail = 0;
    for (int index = graph.last_choice(job); index >= graph.first_choice(job); --index) {
      const Choice& choice = graph.choice(index);
      if (choice.is_wait()) continue;
      const Task task{heads[choice.start], choice.shortest, std::exchange(tail, tail + choice.shortest), job};
      machines.clear();
      for (int stay = choice.first_stay; stay < choice.end_stay; ++stay)
        machines.push_back(graph.stay(stay).machine);
      std::ranges::sort(machines);
      (machines.size() == 1 ? loads[machines.front()].tasks : by_set[machines]).push_back(task);
    }
  }
  std::vector<std::vector<int>> sets;
  sets.reserve(by_set.size() + 1);
  for (const auto& [set, tasks] : by_set) sets.push_back(set);
  std::ranges::stable_sort(sets, std::greater{},
                           [&](const std::vector<int>& set) { return by_set[set].size(); });
  sets.resize(std::min<std::size_t>(sets.size(), kMostSetChoices / graph.choices()));
  machines.clear();
  for (int machine = 0; machine < graph.machines(); ++machine) {
    loads[machine].units = graph.resource(machine).units;
    if (graph.resource(machine).has_options && !graph.resource(machine).is_store) machines.push_back(machine);
  }
  if (!machines.empty()) sets.push_back(machines);
  for (const std::vector<int>& set : sets) {
    Load load;
    const auto add = [&](const std::vector<Task>& tasks) {
      load.tasks.insert(load.tasks.end(), tasks.begin(), tasks.end());
    };
    for (const int machine : set) {
      load.units += loads[machine].units;
      add(loads[machine].tasks);
    }
    for (const auto& [other, tasks] : by_set)
      if (std::ranges::includes(set, other)) add(tasks);
    loads.push_back(std::move(load));
  }
  return loads;
}

/// For the tasks from each head on: at best the units begin at their least heads, and end at their least
/// tails (Carlier 1987).
Time shared_makespan(std::vector<Task>& tasks, std::size_t units) {
  std::ranges::sort(tasks, std::greater{}, &Task::head);
  std::priority_queue<Time> tails;
  __int128 sum = 0;
  Time makespan = 0;
  for (std::size_t index = 0; index < tasks.size(); ++index) {
    sum += tasks[index].head + tasks[index].left + tasks[index].tail;
    tails.push(tasks[index].tail);
    if (index >= units) {
      sum -= tasks[index - units].head + tails.top();
      tails.pop();
    }
    makespan = std::max(makespan, static_cast<Time>((sum + units - 1) / units));
  }
  return makespan;
}

Time makespan_bound(Load& load) {
  if (load.units == 1) return preemptive_makespan(load.tasks);
  const Time forwards = shared_makespan(load.tasks, load.units);
  for (Task& task : load.tasks) std::swap(task.head, task.tail);
  return std::max(forwards, shared_makespan(load.tasks, load.units));
}

/// No k tasks can be done before the k-th of these times: always run the one with the least left.
std::vector<Time> earliest_ends(std::vector<Task>& tasks) {
  std::ranges::sort(tasks, {}, &Task::head);
  std::priority_queue<Time, std::vector<Time>, std::greater<>> released;
  std::vector<Time> ends;
  Time now = 0;
  for (auto next = tasks.begin(); next != tasks.end() || !released.empty();) {
    if (released.empty()) now = std::max(now, next->head);
    for (; next != tasks.end() && next->head <= now; ++next) released.push(next->left);
    const Time left = released.top();
    released.pop();
    const Time run = std::min(left, (next == tasks.end() ? kNoBound : next->head) - now);
    now += run;
    if (run < left) released.push(left - run);
    if (run == left) ends.push_back(now);
  }
  return ends;
}

/// What the load adds to the plain sum of the delays of the jobs with at least this weight. The units count
/// as one that is as many times faster, and the earliest ends go to the earliest due dates (Chu 1992).
Time added_delay(const Graph& graph, const std::vector<Time>& heads, const Load& load, Time weight) {
  std::map<int, Task> by_job;
  for (const Task& task : load.tasks) {
    if (graph.penalty(task.job).weight < weight) continue;
    if (const auto [known, is_new] = by_job.try_emplace(task.job, task); !is_new)
      known->second = {std::min(known->second.head, task.head), known->second.left + task.left,
                       std::min(known->second.tail, task.tail), task.job};
  }
  std::vector<Task> tasks;
  std::vector<Time> dues;
  Time added = 0;
  for (auto [job, task] : by_job) {
    task.left /= load.units;
    tasks.push_back(task);
    dues.push_back(graph.penalty(job).due - task.tail);
    added -= std::max<Time>(0, heads[graph.last_event(job)] - graph.penalty(job).due);
  }
  std::ranges::sort(dues);
  const std::vector<Time> ends = earliest_ends(tasks);
  for (std::size_t rank = 0; rank < ends.size(); ++rank) added += std::max<Time>(0, ends[rank] - dues[rank]);
  return std::max<Time>(0, added);
}

/// A weighted sum is a sum of plain ones, each over the jobs from some weight on.
Time added_penalty(const Graph& graph, const std::vector<Time>& heads, const std::vector<Load>& loads) {
  std::vector<Time> weights(graph.jobs());
  for (int job = 0; job < graph.jobs(); ++job) weights[job] = graph.penalty(job).weight;
  std::ranges::sort(weights);
  weights.erase(std::unique(weights.begin(), weights.end()), weights.end());
  std::erase(weights, 0);
  Time added = 0;
  Time counted = 0;
  for (std::size_t level = 0; level < weights.size(); level += 1 + weights.size() / kMostWeightLevels) {
    Time delay = 0;
    for (const Load& load : loads) delay = std::max(delay, added_delay(graph, heads, load, weights[level]));
    added += delay * (weights[level] - std::exchange(counted, weights[level]));
  }
  return added;
}

}  // namespace

std::vector<Time> machine_bounds(const Graph& graph) {
  std::vector<Load> loads = loads_of(graph, graph.heads_alone());
  std::vector<Time> bounds(graph.machines());
  for (int machine = 0; machine < graph.machines(); ++machine)
    bounds[machine] = makespan_bound(loads[machine]);
  return bounds;
}

Time root_bound(const Graph& graph) {
  const std::vector<Time> heads = graph.heads_alone();
  for (int event = 0; event < graph.events(); ++event)
    if (heads[event] > graph.latest(event)) return graph.no_plan_value();
  Time bound = graph.value([&](int event) { return heads[event]; });
  std::vector<Load> loads = loads_of(graph, heads);
  if (graph.is_sum()) return bound + added_penalty(graph, heads, loads);
  for (Load& load : loads) bound = std::max(bound, makespan_bound(load));
  return std::max(bound, two_machine_bound(graph));
}

}  // namespace blockshop

#include "planner/routing/repair.hpp"

#include <algorithm>
#include <numeric>

namespace blockshop::planner {
namespace {

/// Times choices. After that many failures, each takes out twice as many jobs.
constexpr int kPatientTimings = 2'000'000;
constexpr int kMostAttempts = 3;

int job_at(const Graph& graph, int event) {
  const int choice =
      graph.starting_at(event) == Graph::kNone ? graph.leaving_at(event) : graph.starting_at(event);
  return graph.stay(graph.choice(choice).first_stay).job;
}

/// Returns false if the orders do not work even with only the jobs that have a past.
bool take_out_faults(const Graph& graph, Orders& orders, Timer& timer, Effort& effort) {
  std::vector<bool> is_out(graph.jobs());
  int at_once = 1;
  for (int failures = 0; effort += timing_effort(graph), !timer.run(orders); ++failures) {
    if (failures > kPatientTimings / graph.choices()) at_once *= 2;
    int taken = 0;
    const auto take_out = [&](int job) {
      if (taken == at_once || is_out[job] || graph.is_kept(graph.first_stay(job))) return;
      is_out[job] = true;
      ++taken;
    };
    for (const int event : timer.suspects()) take_out(job_at(graph, event));
    for (int job = graph.jobs() - 1; job >= 0; --job) take_out(job);
    if (taken == 0) return false;
    for (std::vector<int>& order : orders)
      std::erase_if(order, [&](int stay) { return is_out[graph.stay(stay).job]; });
  }
  return true;
}

}  // namespace

std::vector<int> jobs_by_urgency(const Graph& graph) {
  std::vector<std::pair<Time, double>> keys;
  for (int job = 0; job < graph.jobs(); ++job) {
    double work = 0;
    for (int choice = graph.first_choice(job); choice <= graph.last_choice(job); ++choice)
      work += static_cast<double>(graph.choice(choice).shortest);
    const auto release = static_cast<double>(graph.earliest(graph.first_event(job)));
    const Penalty& penalty = graph.penalty(job);
    const double key = graph.objective() == Objective::makespan ? release - work
                       : penalty.weight == 0 ? release + static_cast<double>(graph.horizon())
                                             : std::max(release + work, static_cast<double>(penalty.due));
    keys.emplace_back(graph.latest(graph.last_event(job)) < graph.horizon()
                          ? graph.latest(graph.last_event(job))
                          : kNoBound,
                      key);
  }
  std::vector<int> jobs(graph.jobs());
  std::iota(jobs.begin(), jobs.end(), 0);
  std::ranges::stable_sort(jobs, {}, [&](int job) { return keys[job]; });
  return jobs;
}

std::optional<Orders> repaired(const Graph& graph, Orders orders, Timer& timer, Effort& effort) {
  for (int attempt = 0; take_out_faults(graph, orders, timer, effort); ++attempt) {
    if (timer.has_all_jobs()) return orders;
    if (attempt == kMostAttempts) break;
    Timetable timetable(graph);
    timetable.load(orders, timer.times());
    // Steps of no length can be booked so that they cross. After all others, a job crosses nobody.
    const bool is_last = attempt + 1 == kMostAttempts;
    for (const int job : jobs_by_urgency(graph)) {
      if (timer.has_job(job)) continue;
      if (graph.is_kept(graph.first_stay(job)) || !timetable.add(job, is_last ? timetable.end() + 1 : 0))
        return std::nullopt;
    }
    effort += timetable.take_effort();
    orders = timetable.orders();
  }
  return std::nullopt;
}

void add_repaired_plan(PlanningSlice& slice, const Graph& graph, Orders orders) {
  Timer timer(graph);
  std::optional<Orders> whole = repaired(graph, std::move(orders), timer, slice.effort);
  if (whole && timer.overrun() == 0) slice.best = timer.schedule(std::move(*whole));
}

}  // namespace blockshop::planner

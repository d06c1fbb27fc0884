#include "planner/routing/repair.hpp"

#include <algorithm>
#include <numeric>

namespace blockshop::planner {
namespace {

/// Once failed timings have covered so many choices, each further failure takes out twice as many jobs.
constexpr int kPatientTimings = 2'000'000;
constexpr int kMostAttempts = 3;
/// Late jobs go to the front only if they are at most one in so many, since each delays all others.
constexpr int kJobsPerLateJob = 20;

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
    for (const int event : timer.suspects()) take_out(graph.job_at(event));
    for (int job = graph.jobs() - 1; job >= 0; --job) take_out(job);
    if (taken == 0) return false;
    for (std::vector<int>& order : orders)
      std::erase_if(order, [&](int stay) { return is_out[graph.stay(stay).job]; });
  }
  return true;
}

Time largest_overrun(const Graph& graph, const Timer& timer) {
  Time largest = 0;
  for (const int event : graph.bounded_events())
    largest = std::max(largest, timer.times()[event] - graph.latest(event));
  return std::min(largest, kNoBound);
}

/// The timed orders, with the few jobs that miss a deadline before all others. Nothing if that cannot help.
std::optional<Orders> with_late_jobs_first(const Graph& graph, const Orders& orders, const Timer& timer,
                                           Effort& effort, const RoutingLimits& limits) {
  std::vector<bool> is_late(graph.jobs());
  for (const int event : graph.bounded_events())
    if (timer.times()[event] > graph.latest(event)) is_late[graph.job_at(event)] = true;
  if (graph.has_past() || std::ranges::count(is_late, true) > graph.jobs() / kJobsPerLateJob)
    return std::nullopt;
  std::vector<int> late_jobs = jobs_by_urgency(graph);
  std::erase_if(late_jobs, [&](int job) { return !is_late[job]; });
  Timetable front(graph);
  if (!front.add(late_jobs, limits.allowance, false, limits.should_hurry)) return std::nullopt;
  effort += front.take_effort() + timing_effort(graph);
  Orders changed = front.orders();
  for (int unit = 0; unit < graph.units(); ++unit)
    for (const int stay : orders[unit])
      if (!is_late[graph.stay(stay).job]) changed[unit].push_back(stay);
  return changed;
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

std::optional<Orders> repaired(const Graph& graph, Orders orders, Timer& timer, Effort& effort,
                               const RoutingLimits& limits) {
  for (int attempt = 0; take_out_faults(graph, orders, timer, effort); ++attempt) {
    if (timer.has_all_jobs()) return orders;
    if (attempt == kMostAttempts) break;
    std::vector<int> missing = jobs_by_urgency(graph);
    std::erase_if(missing, [&](int job) { return timer.has_job(job); });
    if (std::ranges::any_of(missing, [&](int job) { return graph.is_kept(graph.first_stay(job)); })) break;
    Timetable timetable(graph);
    timetable.load(orders, timer.times());
    // Steps of no length can be booked so that they cross. After all others, a job crosses nobody.
    if (!timetable.add(missing, limits.allowance, attempt + 1 == kMostAttempts, limits.should_hurry)) break;
    effort += timetable.take_effort();
    orders = timetable.orders();
  }
  return std::nullopt;
}

void add_repaired_plan(PlanningSlice& slice, const Graph& graph, Orders orders, const RoutingLimits& limits) {
  Timer timer(graph);
  std::optional<Orders> whole = repaired(graph, std::move(orders), timer, slice.effort, limits);
  for (int attempt = 0; whole && timer.overrun() > 0; ++attempt) {
    if (!slice.late || timer.overrun() < slice.late->overrun) slice.late = {*whole, timer.overrun()};
    if (attempt == 0 && !graph.is_sum()) slice.late_value = timer.value() + largest_overrun(graph, timer);
    if (attempt == kMostAttempts) return;
    whole = with_late_jobs_first(graph, *whole, timer, slice.effort, limits);
    if (whole) whole = repaired(graph, std::move(*whole), timer, slice.effort, limits);
  }
  if (whole) slice.best = timer.schedule(std::move(*whole));
}

}  // namespace blockshop::planner

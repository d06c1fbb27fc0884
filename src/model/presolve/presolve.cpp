// A rule is dropped only if no plan of the smaller graph that ends by `last_tick` could break it. A plan has
// each event as early as its orders allow, so each lies between Graph::heads_alone() and the horizon.
#include "model/presolve/presolve.hpp"

#include <cassert>
#include <numeric>
#include <set>

namespace blockshop {
namespace {

/// The horizon without the down times that begin only after it.
Time horizon_of_reachable_down_times(const Graph& graph) {
  std::vector<DownTime> all;
  for (int machine = 0; machine < graph.machines(); ++machine)
    all.insert(all.end(), graph.resource(machine).down.begin(), graph.resource(machine).down.end());
  std::ranges::sort(all, {}, &DownTime::from);
  Time last_date = 0;
  for (int event = 0; event < graph.events(); ++event) last_date = std::max(last_date, graph.earliest(event));
  for (const DownTime& down : all)
    if (down.from < last_date + graph.longest_work()) last_date = std::max(last_date, down.to);
  return last_date + graph.longest_work();
}

/// `heads` are those of the job's events, and no event is later than `end`.
void drop_idle_dates_and_lags(JobParts& job, std::span<const Time> heads, Time end) {
  for (Event& event : job.events)
    if (!event.is_past && event.latest >= end) event.latest = kNoBound;
  std::erase_if(job.lags, [&](const Lag& lag) { return !lag.is_order && end + lag.length <= heads[lag.to]; });
  for (Penalty& penalty : job.penalties)
    if (penalty.due >= end) penalty.weight = 0;
  for (const ChoiceTerms& choice : job.choices)
    for (StayTerms& stay : std::span(job.stays).subspan(choice.first_stay, choice.stays()))
      if (stay.first_start <= heads[choice.start]) stay.first_start = 0;
}

/// What the stays of one machine have in common.
struct MachineUsers {
  int stays = 0;
  Time first_head = kNoBound;
  std::set<int> families;
};

void drop_idle_gaps_and_down_times(GraphParts& parts, const std::vector<MachineUsers>& users, Time end) {
  for (std::size_t machine = 0; machine < users.size(); ++machine) {
    ResourceTerms& resource = parts.resources[machine];
    const MachineUsers& own = users[machine];
    std::erase_if(resource.down,
                  [&](const DownTime& down) { return down.to <= own.first_head || down.from >= end; });
    std::erase_if(resource.changes, [&](const FamilyChange& change) {
      return !own.families.contains(change.from) || !own.families.contains(change.to);
    });
    if (own.stays == 1) resource.clearance = 0;
  }
  for (JobParts& job : parts.jobs)
    for (StayTerms& stay : job.stays)
      if (stay.machine >= 0 && users[stay.machine].families.size() == 1) stay.setup = 0;
}

/// No event may be before `origin`.
void start_time_at(GraphParts& parts, Time origin) {
  for_each_time(
      parts, [&](Time& moment) { moment -= origin; }, [](Time& /*length*/) {});
  for (JobParts& job : parts.jobs) {
    for (Event& event : job.events) event.earliest = std::max<Time>(0, event.earliest);
    for (StayTerms& stay : job.stays) stay.first_start = std::max<Time>(0, stay.first_start);
    for (Penalty& penalty : job.penalties)
      if (penalty.weight == 0) penalty.due = 0;
  }
  parts.clock.origin = parts.clock.ticks_at(origin);
}

}  // namespace

std::optional<Graph> presolved(const Graph& graph, Time last_tick) {
  if (graph.is_textbook()) return std::nullopt;
  const GraphClock clock = graph.clock();
  const Time end = std::min(horizon_of_reachable_down_times(graph), (last_tick - clock.origin) / clock.step);
  const std::vector<Time> heads = graph.heads_alone();
  std::vector<int> jobs(graph.jobs());
  std::iota(jobs.begin(), jobs.end(), 0);
  GraphParts parts = graph.parts_of(jobs);

  std::vector<MachineUsers> users(parts.resources.size());
  for (const int job : jobs) {
    const auto own_heads = std::span(heads).subspan(graph.first_event(job));
    JobParts& own = parts.jobs[job];
    drop_idle_dates_and_lags(own, own_heads, end);
    for (const ChoiceTerms& choice : own.choices) {
      for (const StayTerms& stay : std::span(own.stays).subspan(choice.first_stay, choice.stays())) {
        if (stay.machine < 0) continue;
        MachineUsers& machine = users[stay.machine];
        ++machine.stays;
        machine.first_head = std::min(machine.first_head, own_heads[choice.start]);
        if (graph.has(GraphFeature::kGaps)) machine.families.insert({stay.family_before, stay.family_after});
      }
    }
  }
  drop_idle_gaps_and_down_times(parts, users, end);
  start_time_at(parts, std::ranges::min(heads));
  divide_times(parts);
  return Graph(std::move(parts));
}

Orders restated(const Graph& from, const Orders& orders, const Graph& to) {
  if (orders.empty()) return {};
  Orders moved(to.units());
  for (int unit = 0; unit < from.units(); ++unit)
    if (!orders[unit].empty())
      moved[same_unit(from, unit, orders[unit].front(), to, orders[unit].front())] = orders[unit];
  return moved;
}

Schedule restated(const Graph& from, const Schedule& schedule, const Graph& to) {
  if (&from == &to) return schedule;
  Schedule same = make_schedule(to, restated(from, schedule.orders, to)).value();
  assert(!same.exists() ||
         to.value_scale().ticks_at(same.value) == from.value_scale().ticks_at(schedule.value));
  return same;
}

Time restated(const Graph& from, Time bound, const Graph& to) {
  if (bound >= from.no_plan_value()) return to.no_plan_value();
  const GraphClock scale = to.value_scale();
  const Time ticks = std::max<Time>(0, from.value_scale().ticks_at(bound) - scale.origin);
  return std::min((ticks + scale.step - 1) / scale.step, to.no_plan_value());
}

}  // namespace blockshop

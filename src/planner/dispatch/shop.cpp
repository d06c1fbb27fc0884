#include "planner/dispatch/shop.hpp"

#include <algorithm>
#include <numeric>

#include "model/graph/equal_jobs.hpp"

namespace blockshop::dispatch {
namespace {

constexpr std::int64_t kMostStaysTimesJobs = 8'000'000;
constexpr float kSlackInOrder = 0.5F;

float narrow(Time time) { return time == kNoBound ? kNever : static_cast<float>(time); }

}  // namespace

bool Shop::suits(const Graph& graph) {
  return std::int64_t{graph.stays()} * std::max(graph.jobs(), graph.units()) <= kMostStaysTimesJobs;
}

Shop::Shop(const Graph& graph)
    : graph(graph),
      option_of(graph.stays(), kNone),
      loads(graph.machines()),
      may_deadlock(!graph.swaps()),
      down_(graph.machines()) {
  for (int machine = 0; machine <= graph.unlimited_store(); ++machine) {
    const Resource& resource = graph.resource(machine);
    machine_of.insert(machine_of.end(), resource.units, machine);
    if (resource.is_store) continue;
    machines.push_back(machine);
    units += static_cast<float>(resource.units);
    may_deadlock |= resource.has_gaps;
    has_down |= !resource.down.empty();
    Time before = 0;
    for (const DownTime& down : resource.down)
      down_[machine].push_back(
          {narrow(down.from), narrow(down.to), narrow(std::exchange(before, before + down.to - down.from))});
  }
  unlimited_unit = graph.resource(graph.unlimited_store()).first_unit;

  std::vector<int> stay_by_family;
  float weights = 0;
  for (int job = 0; job < graph.jobs(); ++job) {
    stay_by_family.resize(std::max<std::size_t>(stay_by_family.size(), graph.family(job) + 1));
    stay_by_family[graph.family(job)] = graph.first_stay(job);
    weights += narrow(graph.penalty(job).weight);
  }
  gaps_.resize(stay_by_family.size() + 1);
  const std::vector<int> first_equal = first_equal_jobs(graph);
  std::vector<int> last_equal(graph.jobs(), kNone);
  for (int job = 0; job < graph.jobs(); ++job) {
    const Penalty& penalty = graph.penalty(job);
    jobs.push_back({static_cast<int>(steps.size()), graph.family(job),
                    std::exchange(last_equal[first_equal[job]], job),
                    narrow(graph.earliest(graph.first_event(job))), narrow(penalty.due),
                    narrow(penalty.weight) * static_cast<float>(graph.jobs()) / std::max(weights, 1.0F),
                    narrow(graph.latest(graph.last_event(job)))});
    has_deadlines |= jobs.back().deadline != kNever;
    for (int choice = graph.first_choice(job); choice <= graph.last_choice(job); ++choice)
      if (!graph.choice(choice).is_wait()) add_step(choice, stay_by_family);
    steps.push_back({0, 0, 0});
    for (int step = static_cast<int>(steps.size()) - 2; step >= jobs.back().first_step; --step)
      steps[step].rest += steps[step + 1].rest;
  }
  mean_duration =
      std::max(1e-3F, narrow(graph.total_time()) / static_cast<float>(steps.size() - jobs.size()));
  order_entries();
}

// For a sum: the least work for its weight first (Smith 1956), and a job with slack later.
void Shop::order_entries() {
  const float most_load = std::ranges::max(loads);
  std::vector<float> keys;
  for (const Job& job : jobs) {
    const float work = steps[job.first_step].rest;
    const float key = graph.objective() == Objective::makespan
                          ? job.release - work
                          : work / (job.weight + 1e-6F) + kSlackInOrder * (job.due - work) / units;
    keys.push_back(job.deadline == kNever ? key : std::min(key, job.deadline - 2 * work - most_load));
  }
  entry_order.resize(jobs.size());
  std::iota(entry_order.begin(), entry_order.end(), 0);
  std::ranges::stable_sort(entry_order, {}, [&](int job) { return keys[job]; });
}

// Quick options are likelier, by the square of their speed.
void Shop::add_step(int index, std::span<const int> stay_by_family) {
  const Choice& choice = graph.choice(index);
  const int before = graph.leaving_at(graph.start(choice.first_stay));
  const bool may_wait = before != kNone && graph.choice(before).is_wait();
  const auto likelihood = [&](int stay) {
    const float speed = (narrow(choice.shortest) + 1) / (narrow(graph.stay(stay).duration) + 1);
    return speed * speed;
  };
  float likelihoods = 0;
  for (int stay = choice.first_stay; stay < choice.end_stay; ++stay) likelihoods += likelihood(stay);
  const int first = static_cast<int>(options.size());
  steps.push_back({first, first + choice.stays(), narrow(choice.shortest), may_wait,
                   may_wait && graph.choice(before).stays() == 1});
  for (int stay = choice.first_stay; stay < choice.end_stay; ++stay) {
    const Stay& own = graph.stay(stay);
    const Resource& resource = graph.resource(own.machine);
    const int wait = may_wait ? graph.stay_on(before, resource.store) : kNone;
    const float load =
        narrow(own.duration) * likelihood(stay) / likelihoods / static_cast<float>(resource.units);
    loads[own.machine] += load;
    option_of[stay] = static_cast<int>(options.size());
    if (wait != kNone) option_of[wait] = option_of[stay];
    options.push_back({stay, own.machine, resource.first_unit, resource.first_unit + resource.units,
                       narrow(own.duration), narrow(own.limit), load,
                       resource.has_gaps ? static_cast<int>(gaps_.size()) : 0,
                       wait == kNone ? kNone : resource.store, wait, !resource.down.empty()});
    if (!resource.has_gaps) continue;
    gaps_.push_back(narrow(own.first_start));
    for (const int other : stay_by_family) gaps_.push_back(narrow(graph.gap(other, stay)));
  }
}

float Shop::start_between_down_times(const Option& option, float start) const {
  const std::vector<Down>& all = down_[option.machine];
  for (auto down = std::ranges::upper_bound(all, start, {}, &Down::to);
       down != all.end() && down->from < start + option.duration; ++down)
    start = down->to;
  return start;
}

std::pair<float, float> Shop::next_down(int machine, float time) const {
  const auto down = std::ranges::upper_bound(down_[machine], time, {}, &Down::to);
  return down == down_[machine].end() ? std::pair(kNever, kNever) : std::pair(down->from, down->to);
}

float Shop::up_time(int machine, float time) const {
  const auto later = std::ranges::upper_bound(down_[machine], time, {}, &Down::from);
  if (later == down_[machine].begin()) return time;
  const Down& down = *std::prev(later);
  return time - down.before - (std::min(time, down.to) - down.from);
}

}  // namespace blockshop::dispatch

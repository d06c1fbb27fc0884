#include "planner/dispatch/forecast.hpp"

#include "planner/dispatch/actions.hpp"

namespace blockshop::dispatch {
namespace {

/// In mean durations: how long a job that was passed over is expected to wait, and how far ahead a visit
/// counts.
constexpr float kPassedWait = 0.75F;
constexpr float kFar = 5;
constexpr ExpectedVisit kNoVisit{kNever, kNever, kNone, kNone};
constexpr MachineForecast kUnknown{kNever, kNever, 0, kNone, 0, 0, 0, 0, {kNoVisit, kNoVisit, kNoVisit},
                                   false,  kNever, 0};

float room_before(const State& state, int machine) {
  const int store = state.shop.graph.resource(machine).store;
  if (store == kNone || store == state.shop.graph.unlimited_store()) return store == kNone ? 0 : 1;
  const Resource& places = state.shop.graph.resource(store);
  float room = 0;
  for (int unit = places.first_unit; unit < places.first_unit + places.units && room < 1; ++unit)
    if (state.units[unit].holder == kNone) room += 0.5F;
  return room;
}

}  // namespace

Forecast::Forecast(const Shop& shop)
    : machines(shop.loads.size() + 1, kUnknown),
      shop_(shop),
      free_at_(shop.machine_of.size()),
      wanted_(shop.jobs.size()) {}

void Forecast::compute(const State& state) {
  find_next_starts(state);
  find_free_times(state);
  for (Path& path : inside) {
    run_ahead(path, state.jobs[path.job].step);
    wanted_[path.job] = path.machines[0];
    announce(path, state.totals.now);
  }
  for (const int job : outside) {
    const Job& stated = shop_.jobs[job];
    for (const Option& option : shop_.options_of(stated.first_step)) {
      MachineForecast& machine = machines[option.machine];
      machine.first_release = std::min(machine.first_release, stated.release);
      machine.entries += stated.release <= machine.free ? 1 : 0;
    }
  }
}

// A job that is blocked delays the jobs that wait for its machine. The second pass takes that into account.
void Forecast::find_next_starts(const State& state) {
  const float now = state.totals.now;
  inside.clear();
  outside.clear();
  for (std::size_t unit = 0; unit < free_at_.size(); ++unit) free_at_[unit] = state.units[unit].free_at;
  for (const int job : shop_.entry_order) {
    const JobState& own = state.jobs[job];
    if (own.unit == kNone) {
      if (state.is_outside(job)) outside.push_back(job);
    } else if (shop_.is_place(own.unit)) {
      inside.push_back({job, nowhere(), kNever});
    } else {
      const Move push = state.free_place(job);
      inside.push_back({job, shop_.machine_of[own.unit], push.job == kNone ? kNever : state.push_time(push)});
      free_at_[own.unit] = std::min(std::max(own.ready, now), inside.back().pushed_at);
    }
  }
  for (int pass = 0; pass < 2; ++pass) {
    for (Path& path : inside) {
      if (pass == 0 && path.held == nowhere()) continue;
      const JobState& own = state.jobs[path.job];
      float start = soonest_start(state, path.job, own.step, own.ready, free_at_.data(), path.options[0]);
      path.was_passed = start < now && path.options[0]->limit == kNever;
      if (start < now)
        start = shop_.clear_start(*path.options[0],
                                  now + (path.was_passed ? kPassedWait * shop_.mean_duration : 0));
      path.starts[0] = start;
      if (path.held != nowhere()) free_at_[own.unit] = std::min(start, path.pushed_at);
    }
  }
}

void Forecast::find_free_times(const State& state) {
  for (const int index : shop_.machines) {
    const Resource& resource = shop_.graph.resource(index);
    MachineForecast& machine = machines[index] = kUnknown;
    const float share = 1 / static_cast<float>(resource.units);
    for (int unit = resource.first_unit; unit < resource.first_unit + resource.units; ++unit) {
      const float free = std::max(free_at_[unit], state.totals.now);
      machine.second_free = std::min(machine.second_free, std::max(machine.free, free));
      if (free < machine.free) {
        machine.free = free;
        machine.family = state.units[unit].family;
        machine.was_passed = free_at_[unit] < free;
      }
      machine.mean_free += share * free;
      machine.held += state.units[unit].holder == kNone ? 0 : share;
    }
    machine.room = room_before(state, index);
  }
}

void Forecast::run_ahead(Path& path, int step) const {
  path.machines[0] = path.options[0]->machine;
  for (int ahead = 0; ahead < kLookahead; ++ahead) {
    const Option* next = nullptr;
    float done = path.starts[ahead];
    float start = done;
    if (path.options[ahead] != nullptr) {
      start = done += path.options[ahead]->duration;
      for (const Option& option : shop_.options_of(++step)) {
        const MachineForecast& machine = machines[option.machine];
        const float time =
            shop_.clear_start(option, std::max(done, machine.free + shop_.gap(machine.family, option)));
        if (next != nullptr && time + option.duration >= start + next->duration) continue;
        next = &option;
        start = time;
      }
    }
    path.options[ahead + 1] = next;
    path.machines[ahead + 1] = next == nullptr ? nowhere() : next->machine;
    path.starts[ahead + 1] = start;
    path.leaves[ahead] = machines[path.machines[ahead + 1]].room > 0 ? done : start;
  }
  path.rest = shop_.steps[step].rest;
}

void Forecast::announce(const Path& path, float now) {
  for (int ahead = 0; ahead < kLookahead && path.options[ahead] != nullptr; ++ahead) {
    MachineForecast& machine = machines[path.machines[ahead]];
    const float start = path.starts[ahead];
    const int after_first = static_cast<int>(start >= machine.visits[0].arrival);
    const int position = after_first + static_cast<int>(start >= machine.visits[1].arrival);
    machine.visits[1] = machine.visits[after_first];
    machine.visits[position] = {start, path.leaves[ahead], path.job, path.machines[ahead + 1]};
    const float share =
        1 / static_cast<float>(path.options[ahead]->end_unit - path.options[ahead]->first_unit);
    machine.demand += share * std::max(0.0F, 1 - (start - now) / (kFar * shop_.mean_duration));
    machine.waiting += ahead == 0 ? share : 0;
  }
}

float Forecast::opposing(const State& state, int machine, int wanted, int job) const {
  if (machine == nowhere() || machines[wanted].room > 0) return 0;
  const Resource& resource = shop_.graph.resource(machine);
  int count = 0;
  for (int unit = resource.first_unit; unit < resource.first_unit + resource.units; ++unit) {
    const int holder = state.units[unit].holder;
    count += holder != kNone && holder != job && wanted_[holder] == wanted ? 1 : 0;
  }
  return static_cast<float>(count) / static_cast<float>(resource.units);
}

}  // namespace blockshop::dispatch

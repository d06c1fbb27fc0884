#include "planner/dispatch/state.hpp"

namespace blockshop::dispatch {
namespace {

std::uint32_t key_of(int step, int machine) {
  std::uint64_t key =
      (std::uint64_t{static_cast<std::uint32_t>(step)} << 32U | static_cast<std::uint32_t>(machine + 1)) *
      0x9e3779b97f4a7c15;
  key ^= key >> 31U;
  return static_cast<std::uint32_t>(key * 0xbf58476d1ce4e5b9 >> 32U);
}

}  // namespace

int State::start_from(Orders& orders, std::span<const Time> times, Time cut) const {
  const Graph& graph = shop.graph;
  totals = {};
  std::ranges::copy(shop.loads, loads);
  std::fill_n(units, shop.machine_of.size(), UnitState{kNone, kNone, 0});
  std::vector<std::pair<int, int>> kept;  // stays and their units
  for (int unit = 0; unit < std::ssize(orders); ++unit) {
    std::erase_if(orders[unit], [&](int stay) { return times[graph.start(stay)] >= cut; });
    for (const int stay : orders[unit]) kept.emplace_back(stay, unit);
  }
  std::ranges::sort(kept);
  for (int job = 0; job < graph.jobs(); ++job)
    jobs[job] = {shop.jobs[job].first_step, kNone, shop.jobs[job].release, kNever, kNever};
  // The stays are replayed job by job, not in order of time, so the units' states are set afterwards.
  std::vector<float> leaves(graph.stays(), kNever);
  for (std::size_t index = 0; index < kept.size(); ++index) {
    const auto [stay, unit] = kept[index];
    const int job = graph.stay(stay).job;
    const auto time = static_cast<float>(times[graph.start(stay)]);
    if (jobs[job].unit != kNone && jobs[job].unit != shop.unlimited_unit)
      leaves[kept[index - 1].first] = time;
    vacate(job, time);
    enter({job, shop.option_of[stay], unit}, time);
    if (jobs[job].unit != unit)
      leaves[stay] = std::max(jobs[job].ready, static_cast<float>(graph.earliest(graph.leave(stay))));
    const int next = graph.is_last(stay) || graph.choice_of(stay).is_wait() ? graph.leave(stay)
                                                                            : graph.limited_event(stay);
    jobs[job].ready = std::max(jobs[job].ready, static_cast<float>(graph.earliest(next)));
  }
  for (int unit = 0; unit < std::ssize(orders); ++unit) {
    units[unit] = {kNone, kNone, 0};
    if (orders[unit].empty() || unit == shop.unlimited_unit) continue;
    const int last = orders[unit].back();
    const int job = graph.stay(last).job;
    const bool is_held = leaves[last] == kNever;
    units[unit] = {is_held ? job : kNone, shop.jobs[job].family, is_held ? 0 : leaves[last]};
  }
  int left = 0;
  for (int job = 0; job < graph.jobs(); ++job)
    for (int step = jobs[job].step; !shop.steps[step].is_end(); ++step) ++left;
  return left;
}

Move State::find_place(int job) const {
  Move best;
  for (const Option& option : shop.options_of(jobs[job].step)) {
    if (option.store == kNone) continue;
    const Resource& store = shop.graph.resource(option.store);
    for (int unit = store.first_unit; unit < store.first_unit + store.units; ++unit)
      if (units[unit].holder == kNone &&
          (best.job == kNone || units[unit].free_at < units[best.unit].free_at))
        best = {job, static_cast<int>(&option - shop.options.data()), unit};
  }
  return best;
}

void State::pass(float limit, float time) const { totals.excess += excess_of(shop, limit, time); }

void State::vacate(int job, float time) const {
  JobState& own = jobs[job];
  totals.key -= key_of(own.step, own.unit == kNone ? kNone : shop.machine_of[own.unit]);
  if (own.unit == kNone || own.unit == shop.unlimited_unit) return;
  pass(std::exchange(own.leave_by, kNever), time);
  units[own.unit].holder = kNone;
  units[own.unit].free_at = time;
}

void State::enter(const Move& move, float time) const {
  JobState& own = jobs[move.job];
  UnitState& unit = units[move.unit];
  own.unit = move.unit;
  own.ready = time;
  if (own.unit != shop.unlimited_unit) unit.holder = move.job;
  if (!shop.is_place(own.unit)) {
    const Option& option = shop.options[move.option];
    const Job& job = shop.jobs[move.job];
    pass(std::exchange(own.start_by, time + option.limit), time);
    for (const Option& other : shop.options_of(own.step)) loads[other.machine] -= other.load;
    unit.family = job.family;
    own.ready += option.duration;
    const Step& next = shop.steps[++own.step];
    if (next.is_end() || next.needs_no_place) {
      unit = {kNone, job.family, own.ready};
      own.unit = next.is_end() ? kNone : shop.unlimited_unit;
    } else if (option.has_down) {
      own.leave_by = shop.next_down(option.machine, time).first;
    }
    if (next.is_end()) {
      pass(job.deadline, own.ready);
      totals.cost = shop.graph.objective() == Objective::makespan
                        ? std::max(totals.cost, own.ready)
                        : totals.cost + job.weight * std::max(0.0F, own.ready - job.due);
    }
  }
  totals.key += key_of(own.step, own.unit == kNone ? kNone : shop.machine_of[own.unit]);
}

void State::play(const Action& action, std::span<const Move> moves,
                 std::vector<std::pair<int, int>>* made) const {
  const auto put = [&](const Move& move, float time) {
    enter(move, time);
    const Option& option = shop.options[move.option];
    if (made != nullptr) made->emplace_back(shop.is_place(move.unit) ? option.wait : option.stay, move.unit);
  };
  const auto push = [&](const Move& move) {
    const float time = push_time(move);
    vacate(move.job, time);
    put(move, time);
  };
  if (action.push.job != kNone) push(action.push);
  moves = moves.subspan(action.first, action.count);
  for (const Move& move : moves) vacate(move.job, action.time);
  for (const Move& move : moves) {
    put(move, action.time);
    totals.levels_ahead += shop.is_place(move.unit) ? 0 : 1;
  }
  totals.now = std::max(totals.now, action.time);
  for (int job = 0; shop.has_down && job < std::ssize(shop.jobs); ++job)
    if (jobs[job].leave_by <= totals.now)
      if (const Move move = free_place(job); move.job != kNone) push(move);
}

}  // namespace blockshop::dispatch

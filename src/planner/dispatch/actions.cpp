#include "planner/dispatch/actions.hpp"

#include "planner/beam/cost_lanes.hpp"

namespace blockshop::dispatch {
namespace {

/// In mean durations: how much later than the soonest an action may be, and when one that was passed over
/// comes back.
constexpr float kWindow = 1.2F;
constexpr float kPatience = 2.5F;
constexpr std::size_t kMostOnwardActions = 4;
constexpr std::size_t kMostEntries = 48;
/// How many steps in a row with a limited wait are looked at, to find when the first can start.
constexpr int kMostStepsAhead = 8;

float start_within_limits(const State& state, int job, int step, float ready, const float* free_at,
                          const Option*& best, int steps_ahead) {
  float soonest = kNever;
  float least_end = kNever;
  for (const Option& option : state.shop.options_of(step)) {
    if (step == state.jobs[job].step && !state.may_take(job, option)) continue;
    float start = kNever;
    for (int unit = option.first_unit; unit < option.end_unit; ++unit) {
      const UnitState& unit_state = state.units[unit];
      start = std::min(start, unit_state.holder == job
                                  ? ready
                                  : free_at[unit] + state.shop.gap(unit_state.family, option));
    }
    start = state.shop.clear_start(option, std::max(start, ready));
    if (option.limit != kNever && steps_ahead > 0) {
      const Option* next = nullptr;
      const float onward =
          start_within_limits(state, job, step + 1, start + option.duration, free_at, next, steps_ahead - 1);
      start = state.shop.clear_start(option, std::max(start, onward - option.limit));
    }
    soonest = std::min(soonest, start);
    if (start + option.duration >= least_end) continue;
    least_end = start + option.duration;
    best = &option;
  }
  return soonest;
}

}  // namespace

float soonest_start(const State& state, int job, int step, float ready, const float* free_at,
                    const Option*& best) {
  return start_within_limits(state, job, step, ready, free_at, best, kMostStepsAhead);
}

Actions::Actions(const Shop& shop)
    : shop_(shop), free_at_(shop.machine_of.size()), marks_(shop.jobs.size()), depths_(shop.jobs.size()) {}

const std::vector<Action>& Actions::list(const State& state, bool passed_over) {
  const float window = kWindow * shop_.mean_duration;
  const float from = passed_over ? 0 : state.totals.now;
  for (std::size_t unit = 0; unit < free_at_.size(); ++unit) {
    const UnitState& unit_state = state.units[unit];
    free_at_[unit] = unit_state.holder == kNone ? unit_state.free_at : state.jobs[unit_state.holder].ready;
  }
  actions_.clear();
  moves_.clear();
  for (int job = 0; job < std::ssize(shop_.jobs); ++job) {
    if (state.jobs[job].unit == kNone) continue;
    add_actions(state, job, from);
    const float time = state.jobs[job].ready;
    if (!shop_.graph.swaps() || state.jobs[job].unit == shop_.unlimited_unit) continue;
    const int first = static_cast<int>(moves_.size());
    ++mark_;
    if (time >= from && close_ring(state, job, job, time))
      actions_.push_back({time, first, static_cast<int>(moves_.size()) - first, {}});
  }
  const auto cutoff_for = [&](std::size_t most) {
    times_.clear();
    for (const Action& action : actions_) times_.push_back(action.time);
    std::ranges::sort(times_);
    return times_.empty() || passed_over
               ? kNever
               : std::min(times_.front() + window, times_[std::min(most, times_.size()) - 1]);
  };
  float cutoff = cutoff_for(kMostOnwardActions);
  if (times_.size() < kMostOnwardActions && cutoff != kNever) cutoff = times_.front() + window;
  std::erase_if(actions_, [&](const Action& action) { return action.time > cutoff; });
  keep_soonest(passed_over ? beam::kMaxMoves : 2 * kMostOnwardActions);
  const std::size_t onward = actions_.size();
  for (const int job : shop_.entry_order) {
    const Job& stated = shop_.jobs[job];
    if (!state.is_outside(job) || stated.release > cutoff ||
        (stated.equal_before != kNone && state.is_outside(stated.equal_before)))
      continue;
    const std::size_t known = actions_.size();
    add_actions(state, job, from);
    actions_.erase(std::remove_if(actions_.begin() + static_cast<std::ptrdiff_t>(known), actions_.end(),
                                  [&](const Action& action) { return action.time > cutoff; }),
                   actions_.end());
    if (actions_.size() >= onward + kMostEntries) break;
  }
  if (onward == 0 && !passed_over) {
    cutoff = cutoff_for(actions_.size());
    std::erase_if(actions_, [&](const Action& action) { return action.time > cutoff; });
  }
  keep_soonest(beam::kMaxMoves);
  return actions_;
}

void Actions::keep_soonest(std::size_t most) {
  std::ranges::sort(actions_, {}, [](const Action& action) { return std::pair(action.time, action.first); });
  if (actions_.size() > most) actions_.resize(most);
}

/// Adds an action for each option of the job's next step, onto the unit that the job can have soonest.
void Actions::add_actions(const State& state, int job, float from) {
  const JobState& own = state.jobs[job];
  for (const Option& option : shop_.options_of(own.step)) {
    if (!state.may_take(job, option)) continue;
    const bool stays_on = own.unit >= option.first_unit && own.unit < option.end_unit;
    Action best{kNever, static_cast<int>(moves_.size()), 1, {}};
    int best_unit = kNone;
    float best_idle = 0;
    for (int unit = option.first_unit; unit < option.end_unit; ++unit) {
      const UnitState& unit_state = state.units[unit];
      if (stays_on && unit != own.unit) continue;
      Move push;
      float free_at = unit_state.free_at;
      if (unit_state.holder != kNone && !stays_on) {
        push = state.free_place(unit_state.holder);
        if (push.job == kNone) continue;
        free_at = state.push_time(push);
      }
      const float open = stays_on ? own.ready : free_at + shop_.gap(unit_state.family, option);
      const float time = fitted(state, job, option, std::max(own.ready, open), from);
      // A push takes a place, so an empty unit is better.
      const float idle = time - free_at + (push.job == kNone ? 0 : kNever);
      if (time < from || std::pair(time, idle) >= std::pair(best.time, best_idle)) continue;
      best.time = time;
      best.push = push;
      best_unit = unit;
      best_idle = idle;
    }
    if (best_unit == kNone) continue;
    moves_.push_back({job, static_cast<int>(&option - shop_.options.data()), best_unit});
    actions_.push_back(best);
  }
}

/// The start of an option that could begin at `time`. Under a limited wait or a down time, it can be right to
/// start late although the machine is free.
float Actions::fitted(const State& state, int job, const Option& option, float time, float from) const {
  time = shop_.clear_start(option, time);
  if (option.limit != kNever) {
    const Option* next = nullptr;
    time = std::max(time, from);
    const float onward =
        soonest_start(state, job, state.jobs[job].step + 1, time + option.duration, free_at_.data(), next);
    return shop_.clear_start(option, std::max(time, onward - option.limit));
  }
  if (time < from - kPatience * shop_.mean_duration) return shop_.clear_start(option, from);
  if (time >= from || !option.has_down) return time;
  const float after_down = shop_.next_down(option.machine, time).second;
  return after_down == kNever ? time : shop_.clear_start(option, after_down);
}

/// Calls `visit(option, unit, has_gap)` for each unit and place that the job could go to next, until a call
/// returns true.
template <typename Visitor>
bool Actions::any_target(const State& state, int job, Visitor visit) const {
  const bool is_in_store = state.is_in_store(job);
  for (const Option& option : shop_.options_of(state.jobs[job].step)) {
    if (!state.may_take(job, option)) continue;
    for (int unit = option.first_unit; unit < option.end_unit; ++unit)
      if (visit(option, unit, shop_.gap(state.units[unit].family, option) > 0)) return true;
    if (option.store == kNone || is_in_store) continue;
    const Resource& store = shop_.graph.resource(option.store);
    for (int unit = store.first_unit; unit < store.first_unit + store.units; ++unit)
      if (visit(option, unit, false)) return true;
  }
  return false;
}

/// Looks for a ring of jobs from `job` back to `first` that can swap at `time`, and adds its moves. Each ring
/// is listed once, for the job in it that is ready last.
bool Actions::close_ring(const State& state, int job, int first, float time) {
  marks_[job] = mark_;
  const int own_machine = shop_.machine_of[state.jobs[job].unit];
  return any_target(state, job, [&](const Option& option, int unit, bool has_gap) {
    const int holder = state.units[unit].holder;
    if (holder == kNone || has_gap || option.machine == own_machine) return false;
    if (!shop_.is_place(unit) && shop_.clear_start(option, time) != time) return false;
    if (holder != first &&
        (marks_[holder] == mark_ || std::pair(state.jobs[holder].ready, holder) > std::pair(time, first) ||
         !close_ring(state, holder, first, time)))
      return false;
    moves_.push_back({job, static_cast<int>(&option - shop_.options.data()), unit});
    return true;
  });
}

bool Actions::is_deadlocked(const State& state, int job) {
  ++mark_;
  return state.jobs[job].unit != kNone && state.jobs[job].unit != shop_.unlimited_unit &&
         !can_move(state, job, 0, 0);
}

/// Whether the job can move, once the jobs that it waits for have. A ring cannot swap if one of its moves
/// needs a gap, so `gap_depth` is the depth reached by the last such move on the search's path.
bool Actions::can_move(const State& state, int job, int depth, int gap_depth) {
  marks_[job] = mark_;
  depths_[job] = depth;
  const bool found = any_target(state, job, [&](const Option& /*option*/, int unit, bool has_gap) {
    const int holder = state.units[unit].holder;
    if (holder == kNone || holder == job) return true;
    const int last_gap = has_gap ? depth + 1 : gap_depth;
    if (marks_[holder] != mark_) return can_move(state, holder, depth + 1, last_gap);
    return shop_.graph.swaps() && depths_[holder] >= last_gap;
  });
  depths_[job] = kNone;
  return found;
}

}  // namespace blockshop::dispatch

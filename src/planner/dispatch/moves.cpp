#include "planner/dispatch/moves.hpp"

#include "planner/beam/cost_lanes.hpp"

namespace blockshop::dispatch {
namespace {

/// In mean durations: how much later than the soonest a move may be, and when one that was passed over comes
/// back.
constexpr float kWindow = 1.2F;
constexpr float kPatience = 2.5F;
constexpr std::size_t kMostOnwardMoves = 4;
constexpr std::size_t kMostEntries = 48;
/// Of steps in a row with a limited wait.
constexpr int kMostStepsAhead = 8;

float start_within_limits(const Floor& floor, int job, int step, float ready, const float* free_at,
                          const Option*& best, int steps_ahead) {
  float soonest = kNever;
  float least_end = kNever;
  for (const Option& option : floor.shop.options_of(step)) {
    if (step == floor.jobs[job].step && !floor.may_take(job, option)) continue;
    float start = kNever;
    for (int unit = option.first_unit; unit < option.end_unit; ++unit) {
      const UnitState& state = floor.units[unit];
      start =
          std::min(start, state.holder == job ? ready : free_at[unit] + floor.shop.gap(state.family, option));
    }
    start = floor.shop.clear_start(option, std::max(start, ready));
    if (option.limit != kNever && steps_ahead > 0) {
      const Option* next = nullptr;
      const float onward =
          start_within_limits(floor, job, step + 1, start + option.duration, free_at, next, steps_ahead - 1);
      start = floor.shop.clear_start(option, std::max(start, onward - option.limit));
    }
    soonest = std::min(soonest, start);
    if (start + option.duration >= least_end) continue;
    least_end = start + option.duration;
    best = &option;
  }
  return soonest;
}

}  // namespace

float soonest_start(const Floor& floor, int job, int step, float ready, const float* free_at,
                    const Option*& best) {
  return start_within_limits(floor, job, step, ready, free_at, best, kMostStepsAhead);
}

Moves::Moves(const Shop& shop)
    : shop_(shop), free_at_(shop.machine_of.size()), visits_(shop.jobs.size()), depths_(shop.jobs.size()) {}

const std::vector<Move>& Moves::list(const Floor& floor, bool passed_over) {
  const float window = kWindow * shop_.mean_duration;
  const float from = passed_over ? 0 : floor.totals.now;
  for (std::size_t unit = 0; unit < free_at_.size(); ++unit) {
    const UnitState& state = floor.units[unit];
    free_at_[unit] = state.holder == kNone ? state.free_at : floor.jobs[state.holder].ready;
  }
  moves_.clear();
  placements_.clear();
  for (int job = 0; job < std::ssize(shop_.jobs); ++job) {
    if (floor.jobs[job].unit == kNone) continue;
    add_moves(floor, job, from);
    const float time = floor.jobs[job].ready;
    if (!shop_.graph.swaps() || floor.jobs[job].unit == shop_.unlimited_unit) continue;
    const int first = static_cast<int>(placements_.size());
    ++visit_;
    if (time >= from && close_ring(floor, job, job, time))
      moves_.push_back({time, first, static_cast<int>(placements_.size()) - first, {}});
  }
  const auto cutoff_for = [&](std::size_t most) {
    times_.clear();
    for (const Move& move : moves_) times_.push_back(move.time);
    std::ranges::sort(times_);
    return times_.empty() || passed_over
               ? kNever
               : std::min(times_.front() + window, times_[std::min(most, times_.size()) - 1]);
  };
  float cutoff = cutoff_for(kMostOnwardMoves);
  if (times_.size() < kMostOnwardMoves && cutoff != kNever) cutoff = times_.front() + window;
  std::erase_if(moves_, [&](const Move& move) { return move.time > cutoff; });
  keep_soonest(passed_over ? beam::kMaxMoves : 2 * kMostOnwardMoves);
  const std::size_t onward = moves_.size();
  for (const int job : shop_.entry_order) {
    const Job& stated = shop_.jobs[job];
    if (!floor.is_outside(job) || stated.release > cutoff ||
        (stated.equal_before != kNone && floor.is_outside(stated.equal_before)))
      continue;
    const std::size_t known = moves_.size();
    add_moves(floor, job, from);
    moves_.erase(std::remove_if(moves_.begin() + static_cast<std::ptrdiff_t>(known), moves_.end(),
                                [&](const Move& move) { return move.time > cutoff; }),
                 moves_.end());
    if (moves_.size() >= onward + kMostEntries) break;
  }
  if (onward == 0 && !passed_over) {
    cutoff = cutoff_for(moves_.size());
    std::erase_if(moves_, [&](const Move& move) { return move.time > cutoff; });
  }
  keep_soonest(beam::kMaxMoves);
  return moves_;
}

void Moves::keep_soonest(std::size_t most) {
  std::ranges::sort(moves_, {}, [](const Move& move) { return std::pair(move.time, move.first); });
  if (moves_.size() > most) moves_.resize(most);
}

/// One for each option: onto the unit that the job can have soonest.
void Moves::add_moves(const Floor& floor, int job, float from) {
  const JobState& own = floor.jobs[job];
  for (const Option& option : shop_.options_of(own.step)) {
    if (!floor.may_take(job, option)) continue;
    const bool stays_on = own.unit >= option.first_unit && own.unit < option.end_unit;
    Move best{kNever, static_cast<int>(placements_.size()), 1, {}};
    int best_unit = kNone;
    float best_idle = 0;
    for (int unit = option.first_unit; unit < option.end_unit; ++unit) {
      const UnitState& state = floor.units[unit];
      if (stays_on && unit != own.unit) continue;
      Placement push;
      float free_at = state.free_at;
      if (state.holder != kNone && !stays_on) {
        push = floor.free_place(state.holder);
        if (push.job == kNone) continue;
        free_at = floor.push_time(push);
      }
      const float open = stays_on ? own.ready : free_at + shop_.gap(state.family, option);
      const float time = fitted(floor, job, option, std::max(own.ready, open), from);
      // A push takes a place, so an empty unit is better.
      const float idle = time - free_at + (push.job == kNone ? 0 : kNever);
      if (time < from || std::pair(time, idle) >= std::pair(best.time, best_idle)) continue;
      best.time = time;
      best.push = push;
      best_unit = unit;
      best_idle = idle;
    }
    if (best_unit == kNone) continue;
    placements_.push_back({job, static_cast<int>(&option - shop_.options.data()), best_unit});
    moves_.push_back(best);
  }
}

// Under these two rules it can be right to start late although the machine is free.
float Moves::fitted(const Floor& floor, int job, const Option& option, float time, float from) const {
  time = shop_.clear_start(option, time);
  if (option.limit != kNever) {
    const Option* next = nullptr;
    time = std::max(time, from);
    const float onward =
        soonest_start(floor, job, floor.jobs[job].step + 1, time + option.duration, free_at_.data(), next);
    return shop_.clear_start(option, std::max(time, onward - option.limit));
  }
  if (time < from - kPatience * shop_.mean_duration) return shop_.clear_start(option, from);
  if (time >= from || !option.has_down) return time;
  const float after_down = shop_.next_down(option.machine, time).second;
  return after_down == kNever ? time : shop_.clear_start(option, after_down);
}

/// Calls `visit(option, unit, has_gap)` for each unit and place that the job could go to next, until it says
/// yes.
template <typename Visitor>
bool Moves::any_target(const Floor& floor, int job, Visitor visit) const {
  const bool is_in_store = floor.is_in_store(job);
  for (const Option& option : shop_.options_of(floor.jobs[job].step)) {
    if (!floor.may_take(job, option)) continue;
    for (int unit = option.first_unit; unit < option.end_unit; ++unit)
      if (visit(option, unit, shop_.gap(floor.units[unit].family, option) > 0)) return true;
    if (option.store == kNone || is_in_store) continue;
    const Resource& store = shop_.graph.resource(option.store);
    for (int unit = store.first_unit; unit < store.first_unit + store.units; ++unit)
      if (visit(option, unit, false)) return true;
  }
  return false;
}

// A ring is listed for the job that is ready last.
bool Moves::close_ring(const Floor& floor, int job, int first, float time) {
  visits_[job] = visit_;
  const int own_machine = shop_.machine_of[floor.jobs[job].unit];
  return any_target(floor, job, [&](const Option& option, int unit, bool has_gap) {
    const int holder = floor.units[unit].holder;
    if (holder == kNone || has_gap || option.machine == own_machine) return false;
    if (!shop_.is_place(unit) && shop_.clear_start(option, time) != time) return false;
    if (holder != first &&
        (visits_[holder] == visit_ || std::pair(floor.jobs[holder].ready, holder) > std::pair(time, first) ||
         !close_ring(floor, holder, first, time)))
      return false;
    placements_.push_back({job, static_cast<int>(&option - shop_.options.data()), unit});
    return true;
  });
}

bool Moves::is_deadlocked(const Floor& floor, int job) {
  ++visit_;
  return floor.jobs[job].unit != kNone && floor.jobs[job].unit != shop_.unlimited_unit &&
         !can_move(floor, job, 0, 0);
}

/// A ring can turn if none of its jobs is before `gap_depth` on the way here.
bool Moves::can_move(const Floor& floor, int job, int depth, int gap_depth) {
  visits_[job] = visit_;
  depths_[job] = depth;
  const bool found = any_target(floor, job, [&](const Option& /*option*/, int unit, bool has_gap) {
    const int holder = floor.units[unit].holder;
    if (holder == kNone || holder == job) return true;
    const int last_gap = has_gap ? depth + 1 : gap_depth;
    if (visits_[holder] != visit_) return can_move(floor, holder, depth + 1, last_gap);
    return shop_.graph.swaps() && depths_[holder] >= last_gap;
  });
  depths_[job] = kNone;
  return found;
}

}  // namespace blockshop::dispatch

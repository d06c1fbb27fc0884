// A plan says neither which place of a store a job takes, nor always how the moves of one instant follow each
// other. So it is played through, and an instant at which that goes wrong is played in another order the next
// time.
#include "model/timing/plan_orders.hpp"

#include <algorithm>
#include <map>
#include <random>
#include <set>

namespace blockshop {
namespace {

constexpr int kMostReplays = 300;
constexpr int kMostReplayedStays = 3'000'000;
constexpr Time kForever = Timing::kUnplanned;

/// A job's time on one unit, or in a store. Times are in ticks.
struct Visit {
  std::vector<int> stays;
  int unit;  // kNone in a store
  Time start;
  Time leave;
  int passage = Graph::kNone;  // the wait by which it may pass through a store on its way here
  int turn = Graph::kNone;     // of its start, if the plan has turns
};
using Track = std::vector<Visit>;

class Tracks {
 public:
  explicit Tracks(const Graph& graph) : graph_(graph), units_(graph.machines()) {}

  Track of(int job, std::span<const Timing> timings, std::span<const int> turns) {
    int end = graph_.last_choice(job) + 1;
    bool is_whole = true;
    for (int choice = graph_.first_choice(job); choice < end; ++choice)
      is_whole &= graph_.choice(choice).is_wait() || planned_stay(choice, timings) != Graph::kNone;
    while (!is_whole && end > graph_.first_choice(job) && !graph_.is_kept(graph_.choice(end - 1).first_stay))
      --end;
    Track track;
    for (int choice = graph_.first_choice(job); choice < end; ++choice)
      if (!graph_.choice(choice).is_wait()) add_step(track, planned_stay(choice, timings), timings, turns);
    if (!is_whole && !track.empty()) stay_for_good(track, end);
    return track;
  }

 private:
  /// The plan has no further step for the job, so it stays on its last machine or in the store of `next`.
  void stay_for_good(Track& track, int next) const {
    if (!graph_.event(graph_.choice(next).start).is_past || !graph_.choice(next).is_wait()) {
      track.back().leave = kForever;
    } else {
      track.push_back({{graph_.choice(next).end_stay - 1}, Graph::kNone, track.back().leave, kForever});
    }
  }

  int planned_stay(int index, std::span<const Timing> timings) {
    const Choice& choice = graph_.choice(index);
    for (const Timing& timing : timings.subspan(choice.first_step, choice.steps))
      if (timing.start == Timing::kUnplanned) return Graph::kNone;
    const Timing& timing = timings[choice.first_step];
    for (int stay = choice.first_stay; stay < choice.end_stay; ++stay)
      if (graph_.stay(stay).option == timing.option) return stay;
    return Graph::kNone;
  }

  int unit_for(int machine, int number) {
    const Resource& resource = graph_.resource(machine);
    if (resource.units == 1) return resource.first_unit;
    const int unit = units_[machine].try_emplace(number, units_[machine].size()).first->second;
    return resource.first_unit + unit % resource.units;
  }

  void add_step(Track& track, int stay, std::span<const Timing> timings, std::span<const int> turns) {
    const Stay& taken = graph_.stay(stay);
    const Choice& choice = graph_.choice_of(stay);
    const Timing& first = timings[choice.first_step];
    const Time start = std::max(first.start, track.empty() ? 0 : track.back().leave);
    const Time leave = std::max(start, timings[choice.first_step + choice.steps - 1].leave);
    int wait = Graph::kNone;
    if (!track.empty()) {
      if (graph_.choice(taken.choice - 1).is_wait())
        wait = graph_.stay_on(taken.choice - 1, graph_.resource(taken.machine).store);
      if (wait != Graph::kNone && track.back().leave < start) {
        track.push_back({{std::exchange(wait, Graph::kNone)}, Graph::kNone, track.back().leave, start});
      } else if (graph_.stay(track.back().stays.back()).machine == taken.machine) {
        track.back().stays.push_back(stay);
        track.back().leave = leave;
        return;
      }
      track.back().leave = start;
    }
    track.push_back({{stay},
                     unit_for(taken.machine, first.unit),
                     start,
                     leave,
                     wait,
                     turns.empty() ? Graph::kNone : turns[choice.first_step]});
  }

  const Graph& graph_;
  std::vector<std::map<int, int>> units_;  // by machine and the plan's number
};

class Replay {
 public:
  /// `shuffles` has a seed for each instant whose jobs are not to move in the order of their numbers.
  Replay(const Graph& graph, const std::vector<Track>& tracks, const std::map<Time, unsigned>& shuffles)
      : graph_(graph),
        tracks_(tracks),
        orders_(graph.units()),
        units_(graph.units()),
        next_(graph.jobs()),
        held_units_(graph.jobs(), Graph::kNone) {
    std::vector<std::pair<Time, int>> moves;
    for (int job = 0; job < graph.jobs(); ++job) {
      for (const Visit& visit : tracks[job]) moves.emplace_back(visit.start, job);
      if (!tracks[job].empty() && tracks[job].back().leave != kForever)
        moves.emplace_back(tracks[job].back().leave, job);
    }
    std::ranges::sort(moves);
    moves.erase(std::unique(moves.begin(), moves.end()), moves.end());
    std::vector<int> jobs;
    for (auto move = moves.begin(); move != moves.end();) {
      for (now_ = move->first; move != moves.end() && move->first == now_; ++move)
        jobs.push_back(move->second);
      const auto seed = shuffles.find(now_);
      is_shuffled_ = seed != shuffles.end();
      if (is_shuffled_) random_.seed(seed->second);
      play_instant(jobs);
    }
  }

  Orders& orders() { return orders_; }
  const std::set<Time>& failures() const { return failures_; }

 private:
  struct Unit {
    bool is_held = false;
    int passing = 0;  // visits of no length that have yet to use the unit at this instant
    Time last_start = 0;
    Time last_leave = 0;
  };

  const Visit* next_visit(int job) const {
    return next_[job] < tracks_[job].size() ? &tracks_[job][next_[job]] : nullptr;
  }
  bool is_due(int job) const {
    const Visit* visit = next_visit(job);
    return visit != nullptr ? visit->start == now_
                            : held_units_[job] != Graph::kNone && tracks_[job].back().leave == now_;
  }

  void play_instant(std::vector<int>& jobs) {
    for (const int job : jobs) {
      for (std::size_t next = next_[job]; next < tracks_[job].size() && tracks_[job][next].leave == now_;
           ++next)
        if (const int unit = tracks_[job][next].unit; unit != Graph::kNone) ++units_[unit].passing;
      if (graph_.swaps()) vacate(job);
    }
    while (true) {
      std::erase_if(jobs, [&](int job) { return !is_due(job); });
      if (jobs.empty()) return;
      if (is_shuffled_) std::ranges::shuffle(jobs, random_);
      const auto turn_of = [&](int job) {
        return next_visit(job) == nullptr ? Graph::kNone : next_visit(job)->turn;
      };
      const bool has_turns =
          !is_shuffled_ && std::ranges::any_of(jobs, [&](int job) { return turn_of(job) != Graph::kNone; });
      if (has_turns) std::ranges::stable_sort(jobs, {}, turn_of);
      bool has_moved = false;
      for (const int job : jobs)
        if (!(has_moved && (is_shuffled_ || has_turns))) has_moved |= try_move(job);
      if (has_moved || std::ranges::any_of(jobs, [&](int job) { return try_passage(job); })) continue;
      fail(jobs);
      move(jobs.front(), next_visit(jobs.front())->unit);
    }
  }

  // A gap that does not fit may be the fault of the instant at which the unit's last job came.
  void fail(const std::vector<int>& jobs) {
    failures_.insert(now_);
    for (const int job : jobs)
      if (const int unit = next_visit(job)->unit; unit != Graph::kNone && !units_[unit].is_held)
        failures_.insert(units_[unit].last_start);
  }

  int free_place(int wait) const {
    const Resource& store = graph_.resource(graph_.stay(wait).machine);
    if (graph_.stay(wait).machine == graph_.unlimited_store()) return store.first_unit;
    for (int unit = store.first_unit; unit < store.first_unit + store.units; ++unit)
      if (!units_[unit].is_held) return unit;
    return Graph::kNone;
  }

  bool can_enter(const Visit& visit) const {
    const Unit& unit = units_[visit.unit];
    if (unit.is_held || (unit.passing > 0 && visit.leave > now_)) return false;
    const std::vector<int>& order = orders_[visit.unit];
    if (order.empty()) {
      const Time first_start = graph_.stay(visit.stays.front()).first_start;
      return first_start == 0 || now_ >= graph_.clock().ticks_at(first_start);
    }
    return now_ - unit.last_leave >= graph_.gap(order.back(), visit.stays.front()) * graph_.clock().step;
  }

  bool try_move(int job) {
    const Visit* visit = next_visit(job);
    if (visit == nullptr) {
      vacate(job);
      return true;
    }
    const int unit = visit->unit == Graph::kNone ? free_place(visit->stays.front()) : visit->unit;
    if (visit->unit == Graph::kNone ? unit == Graph::kNone : !can_enter(*visit)) return false;
    move(job, unit);
    return true;
  }

  bool try_passage(int job) {
    const int wait = next_visit(job)->passage;
    if (graph_.swaps() || wait == Graph::kNone || held_units_[job] != tracks_[job][next_[job] - 1].unit)
      return false;
    const int place = free_place(wait);
    if (place == Graph::kNone) return false;
    enter(job, place, std::span(&wait, 1));
    return true;
  }

  /// A wait without a place is left out.
  void move(int job, int unit) {
    const Visit& visit = tracks_[job][next_[job]++];
    if (unit == Graph::kNone) return;
    enter(job, unit, visit.stays);
    units_[unit].last_start = now_;
    units_[unit].last_leave = visit.leave;
    if (visit.leave != now_) return;
    --units_[unit].passing;
    if (graph_.swaps()) vacate(job);
  }

  void enter(int job, int unit, std::span<const int> stays) {
    vacate(job);
    orders_[unit].insert(orders_[unit].end(), stays.begin(), stays.end());
    units_[unit].is_held = true;
    held_units_[job] = unit;
  }

  void vacate(int job) {
    if (held_units_[job] != Graph::kNone)
      units_[std::exchange(held_units_[job], Graph::kNone)].is_held = false;
  }

  const Graph& graph_;
  const std::vector<Track>& tracks_;
  Orders orders_;
  std::vector<Unit> units_;
  std::vector<std::size_t> next_;  // by job: its next visit
  std::vector<int> held_units_;    // by job: the unit that it holds
  Time now_ = 0;
  bool is_shuffled_ = false;
  std::minstd_rand random_;
  std::set<Time> failures_;
};

}  // namespace

Orders orders_of(const Graph& graph, const Plan& plan) {
  Tracks maker(graph);
  std::vector<Track> tracks;
  std::span<const Timing> timings = plan.operations;
  const bool has_turns = !graph.swaps() && plan.turns.size() == timings.size();
  for (int job = 0; job < graph.jobs(); ++job) {
    tracks.push_back(maker.of(job, timings, std::span(plan.turns).last(has_turns ? timings.size() : 0)));
    const Choice& last = graph.choice(graph.last_choice(job));
    timings = timings.subspan(last.first_step + last.steps);
  }
  std::map<Time, unsigned> shuffles;
  std::mt19937 seeds;
  for (int left = std::min(kMostReplays, kMostReplayedStays / graph.stays());; --left) {
    Replay replay(graph, tracks, shuffles);
    if (replay.failures().empty() || left == 0) return std::move(replay.orders());
    for (const Time instant : replay.failures()) shuffles[instant] = seeds();
  }
}

Orders orders_of_past(const Graph& graph) {
  Past past = *graph.past();
  for (Timing& timing : past.plan.operations)
    if (timing.start >= past.now) timing.start = Timing::kUnplanned;
  return orders_of(graph, past.plan);
}

}  // namespace blockshop

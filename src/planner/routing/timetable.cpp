#include "planner/routing/timetable.hpp"

#include <algorithm>
#include <functional>

namespace blockshop::planner {
namespace {

// Routing tries at most so many windows of a unit, and units of a machine, which keeps its time linear.
constexpr int kWindowsTried = 100;
constexpr int kUnitsTried = 16;

/// The share of its allowance by which routing may run ahead.
constexpr double kHeadStart = 0.1;

constexpr Time kOpenEnd = 2 * kNoBound;

}  // namespace

Timetable::Timetable(const Graph& graph)
    : graph_(graph),
      bookings_(graph.units()),
      next_units_(graph.machines() + 2),
      rests_(graph.choices()),
      breadth_(kWindowsTried) {
  for (int job = 0; job < graph.jobs(); ++job)
    for (int choice = graph.last_choice(job); choice > graph.first_choice(job); --choice)
      rests_[choice - 1] = rests_[choice] + graph.choice(choice).shortest;
  for (int machine = 0; machine < graph.machines(); ++machine)
    longest_clearance_ = std::max(longest_clearance_, graph.resource(machine).clearance);
}

void Timetable::load(const Orders& orders, const std::vector<Time>& times) {
  for (std::size_t unit = 0; unit < orders.size(); ++unit) {
    bookings_[unit].clear();
    for (const int stay : orders[unit])
      bookings_[unit].push_back({times[graph_.start(stay)], times[graph_.leave(stay)], stay});
  }
  effort_ += 5 * Effort{graph_.choices()};
}

void Timetable::remove(const std::vector<bool>& jobs) {
  for (std::vector<Booking>& booked : bookings_)
    std::erase_if(booked, [&](const Booking& booking) { return jobs[graph_.stay(booking.stay).job]; });
}

Orders Timetable::orders() const {
  Orders orders(bookings_.size());
  for (std::size_t unit = 0; unit < orders.size(); ++unit)
    for (const Booking& booking : bookings_[unit]) orders[unit].push_back(booking.stay);
  return orders;
}

Time Timetable::end() const {
  Time end = 0;
  for (const std::vector<Booking>& booked : bookings_)
    if (!booked.empty()) end = std::max(end, booked.back().leave);
  return end;
}

bool Timetable::add(std::span<const int> jobs, Effort allowance, bool after_all,
                    const ShouldHurry& should_hurry) {
  const Effort effort_before = effort_;
  Effort next_question = effort_;
  bool is_hurried = false;
  for (std::size_t done = 0; done < jobs.size(); ++done) {
    if (should_hurry && !is_hurried && effort_ >= next_question) {
      is_hurried = should_hurry();
      next_question = effort_ + kMillisecond;
    }
    const double share = kHeadStart + static_cast<double>(done) / static_cast<double>(jobs.size());
    const bool is_over =
        static_cast<double>(effort_ - effort_before) > share * static_cast<double>(allowance);
    breadth_ = is_hurried ? 1 : std::clamp(is_over ? breadth_ / 2 : breadth_ + 1, 1, kWindowsTried);
    if (!add_job(jobs[done], after_all ? end() + 1 : 0)) return false;
  }
  return true;
}

/// A narrow search can miss the day on which the job fits between down times, so it widens until it has a
/// way.
bool Timetable::add_job(int job, Time from) {
  for (down_breadth_ = breadth_; !find_way(job, from);
       down_breadth_ = std::min(4 * down_breadth_, kWindowsTried))
    if (down_breadth_ == kWindowsTried || !graph_.has(GraphFeature::kDownTimes)) return false;
  return true;
}

/// A best-first search through the windows, by the least time at which the job could end.
bool Timetable::find_way(int job, Time from) {
  ways_.clear();
  open_.clear();
  reach_ = {};
  const Choice& first = graph_.choice(graph_.first_choice(job));
  for (int stay = first.first_stay; stay < first.end_stay; ++stay)
    try_stay(stay, Graph::kNone, from, kOpenEnd);
  while (!open_.empty()) {
    std::ranges::pop_heap(open_, std::greater{});
    const int way = -open_.back().second;
    open_.pop_back();
    if (graph_.is_last(ways_[way].stay)) {
      book(way);
      return true;
    }
    if (is_new(ways_[way])) extend(way);
  }
  return false;
}

// Ways into one window come in the order of time, so a later way counts only if it allows a later next step.
// Where a stay is too short to outlast a clearance, the stay before it matters too, and is part of the key.
bool Timetable::is_new(const Way& way) {
  const Way& step = graph_.choice_of(way.stay).is_wait() ? ways_[way.parent] : way;
  const bool is_short = graph_.stay(step.stay).limit < longest_clearance_ && step.parent != Graph::kNone;
  const std::uint64_t origin = is_short ? ways_[step.parent].stay + 1 : 0;
  const std::uint64_t key =
      ((way.stay * 0x9e3779b97f4a7c15 + way.unit) * 0xbf58476d1ce4e5b9 + way.position) * 0x94d049bb133111eb +
      way.close + (origin << 44);
  const auto [known, is_first] = reach_.try_emplace(key, way.next_start_by);
  effort_ += 60;
  if (!is_first && known->second >= way.next_start_by) return false;
  known->second = way.next_start_by;
  return true;
}

void Timetable::extend(int parent) {
  const Way from = ways_[parent];
  const Stay& held = graph_.stay(from.stay);
  const Time first = from.first + held.duration;
  const Time last = std::min(from.close, from.next_start_by);
  const bool is_waiting = graph_.choice(held.choice).is_wait();
  const int next = held.choice + 1;
  const bool may_wait = graph_.choice(next).is_wait();
  const Choice& step = graph_.choice(next + (may_wait ? 1 : 0));
  if (may_wait) {
    const Choice& wait = graph_.choice(next);
    for (int stay = wait.first_stay; stay < wait.end_stay; ++stay)
      if (graph_.stay(stay).machine != graph_.nowhere()) try_stay(stay, parent, first, last);
    if (graph_.stay_on(next, graph_.nowhere()) == Graph::kNone) return;
  }
  for (int stay = step.first_stay; stay < step.end_stay; ++stay) {
    const int machine = graph_.stay(stay).machine;
    if (!is_waiting && machine == held.machine) {
      offer({stay, from.unit, from.position, first, last, from.close, kOpenEnd, parent});
    } else if (!is_waiting) {
      try_stay(stay, parent, first, last);
    } else if (graph_.resource(machine).store == held.machine) {
      const Stay& before = graph_.stay(ways_[from.parent].stay);
      const Time absence =
          before.machine == machine ? std::max<Time>(1, graph_.resource(machine).clearance) : 0;
      if (before.duration + absence <= before.limit) try_stay(stay, parent, first + absence, last);
    }
  }
}

void Timetable::try_stay(int stay, int parent, Time first, Time last) {
  const int machine = graph_.stay(stay).machine;
  const Resource& resource = graph_.resource(machine);
  Way way{stay,     resource.first_unit,
          0,        std::max(first, graph_.earliest(graph_.start(stay))),
          last,     kOpenEnd,
          kOpenEnd, parent};
  if (machine == graph_.unlimited_store()) return offer(way);
  for (int tried = 0; tried < std::min({resource.units, kUnitsTried, 1 + breadth_}); ++tried) {
    way.unit = resource.first_unit + (next_units_[machine] + tried) % resource.units;
    try_unit(way);
  }
}

// Without swaps the job leaves a moment before the next one comes, so that it closes no ring.
void Timetable::try_unit(Way way) {
  const std::vector<Booking>& booked = bookings_[way.unit];
  const Stay& stay = graph_.stay(way.stay);
  const std::vector<DownTime>& down = graph_.resource(stay.machine).down;
  const int count = static_cast<int>(booked.size());
  const Time first = way.first;
  const Time last = way.last;
  const auto tried = booked.begin() + std::max(0, count - breadth_);
  way.position = static_cast<int>(
      std::ranges::lower_bound(tried, booked.end(), first + stay.duration, {}, &Booking::start) -
      booked.begin());
  for (; way.position <= count; ++way.position) {
    effort_ += 10;
    const Booking* before = way.position == 0 ? nullptr : &booked[way.position - 1];
    if (before != nullptr && before->leave > last) return;
    Time open = std::max(
        first, before == nullptr ? stay.first_start : before->leave + graph_.gap(before->stay, way.stay));
    Time close = kOpenEnd;
    if (way.position < count)
      close = booked[way.position].start -
              std::max<Time>(graph_.gap(way.stay, booked[way.position].stay), graph_.swaps() ? 0 : 1);
    auto next = std::ranges::upper_bound(down, open, {}, &DownTime::to);
    for (int windows = 0; open <= last && open + stay.duration <= close; open = next++->to) {
      if (windows == down_breadth_ && windows < kWindowsTried) break;
      if (windows == kWindowsTried && next != down.end()) next = std::prev(down.end());
      way.first = open;
      way.last = last;
      way.close = next == down.end() ? close : std::min(close, next->from);
      if (windows++ != kWindowsTried || next == down.end()) offer(way);
      if (next == down.end()) break;
    }
  }
}

// A job that comes back to a unit must be away for the unit's clearance. The timer adds that delay later, so
// a way is refused only if the job's waiting limits leave no room for it.
bool Timetable::returns_too_soon(const Way& way) const {
  const Time clearance = graph_.resource(graph_.stay(way.stay).machine).clearance;
  Time longest_absence = 0;
  bool has_waited = false;
  for (int index = way.parent; index != Graph::kNone && longest_absence < clearance;
       index = ways_[index].parent) {
    const Stay& stay = graph_.stay(ways_[index].stay);
    if (ways_[index].unit == way.unit)
      return index != way.parent &&
             longest_absence + (has_waited ? stay.limit - stay.duration : 0) < clearance;
    has_waited = graph_.choice(stay.choice).is_wait();
    if (!has_waited) longest_absence += stay.limit;
  }
  return false;
}

void Timetable::offer(Way way) {
  const Stay& stay = graph_.stay(way.stay);
  way.last = std::min(way.last, way.close - stay.duration);
  if (way.first > way.last || returns_too_soon(way)) return;
  way.next_start_by = kOpenEnd;
  if (graph_.choice(stay.choice).is_wait()) {
    const Way& before = ways_[way.parent];
    const Stay& step = graph_.stay(before.stay);
    if (step.limit != kNoBound)
      way.next_start_by = std::min(before.last, way.last - step.duration) + step.limit;
  } else if (stay.limit != kNoBound) {
    way.next_start_by = std::min(kOpenEnd, way.last + stay.limit);
  }
  // Of ways that end alike, the one that is furthest along comes first.
  open_.emplace_back(way.first + stay.duration + rests_[stay.choice], -static_cast<int>(ways_.size()));
  std::ranges::push_heap(open_, std::greater{});
  ways_.push_back(way);
  effort_ += 30;
}

// Backwards, so that a booking does not shift the position of an earlier one on the same unit. Starting as
// late as the end of the job allows leaves the widest windows.
void Timetable::book(int last_way) {
  Time leave = ways_[last_way].first + graph_.stay(ways_[last_way].stay).duration;
  for (int index = last_way; index != Graph::kNone; index = ways_[index].parent) {
    const Way& way = ways_[index];
    const Stay& stay = graph_.stay(way.stay);
    const Time start = std::min(way.last, leave - stay.duration);
    std::vector<Booking>& booked = bookings_[way.unit];
    booked.insert(stay.machine == graph_.unlimited_store() ? booked.end() : booked.begin() + way.position,
                  {start, std::exchange(leave, start), way.stay});
    next_units_[stay.machine] = way.unit - graph_.resource(stay.machine).first_unit + 1;
  }
}

}  // namespace blockshop::planner

#include "model/timing/timer.hpp"

#include <limits>

namespace blockshop {

bool Timer::run(const Orders& orders) {
  suspects_.clear();
  if (!read(orders)) return false;
  arcs_.begin(taken_);
  is_whole_.assign(graph_.jobs(), true);
  for (int choice = 0; choice < graph_.choices(); ++choice) {
    const int stay = taken_[choice];
    if (stay == Graph::kNone) {
      is_whole_[graph_.job_at(graph_.choice(choice).start)] = false;
    } else if (!add_stay(stay)) {
      return blame(graph_.start(stay));
    }
  }
  if (!arcs_.solve()) {
    suspects_ = arcs_.network().cycle();
    return false;
  }
  times_.swap(arcs_.network().times());
  return add_up();
}

bool Timer::blame(int event) {
  suspects_.push_back(event);
  return false;
}

bool Timer::read(const Orders& orders) {
  if (std::ssize(orders) != graph_.units()) return false;
  taken_.assign(graph_.choices(), Graph::kNone);
  units_.assign(graph_.choices(), Graph::kNone);
  before_.resize(graph_.choices());
  for (int unit = 0; unit < graph_.units(); ++unit) {
    int previous = Graph::kNone;
    for (const int stay : orders[unit]) {
      if (stay < 0 || stay >= graph_.stays()) return false;
      const Stay& listed = graph_.stay(stay);
      const Resource& resource = graph_.resource(listed.machine);
      if (unit < resource.first_unit || unit >= resource.first_unit + resource.units) return false;
      if (std::exchange(taken_[listed.choice], stay) != Graph::kNone) return false;
      units_[listed.choice] = unit;
      before_[listed.choice] = std::exchange(previous, stay);
    }
  }
  // A wait that is not listed takes its first stay, which needs no place.
  for (int choice = 0; graph_.has(GraphFeature::kWaits) && choice < graph_.choices(); ++choice)
    if (graph_.choice(choice).is_wait() && taken_[choice] == Graph::kNone &&
        taken_[choice + 1] != Graph::kNone)
      taken_[choice] = graph_.choice(choice).first_stay;
  return true;
}

/// Returns false if the stay does not fit those that are taken around it.
bool Timer::add_stay(int index) {
  const Stay& stay = graph_.stay(index);
  if (!is_whole_[stay.job] && graph_.choice(stay.choice).kind != Choice::kSide) return false;
  if (graph_.has(GraphFeature::kOptions)) {
    if (const std::span<const Companion> companions = graph_.companions_of(index); !companions.empty()) {
      const int other = taken_[graph_.stay(companions.front().companion).choice];
      if (other != Graph::kNone && !graph_.goes_with(index, other)) return false;
    }
  }
  arcs_.add_stay(index);
  if (stay.machine >= graph_.machines()) return true;
  if (arcs_.keeps_unit(index)) return before_[stay.choice] == stay.continues;
  if (arcs_.is_taken(stay.continues)) arcs_.add_absence(index);
  arcs_.add_order(before_[stay.choice], index);
  return true;
}

bool Timer::add_up() {
  has_all_jobs_ = true;
  overrun_ = makespan_ = 0;
  for (const int event : graph_.bounded_events()) {
    const Time excess = times_[event] - graph_.latest(event);
    if (excess > 0 && graph_.event(event).is_past) return blame(event);
    if (excess > 0 && has_job(graph_.job_at(event)))
      overrun_ = std::min(overrun_ + std::min(excess, kNoBound), kNoBound);
  }
  for (int job = 0; job < graph_.jobs(); ++job) {
    has_all_jobs_ &= has_job(job);
    if (has_job(job)) makespan_ = std::max(makespan_, times_[graph_.last_event(job)]);
  }
  value_ = graph_.value([&](int event) {
    return has_job(graph_.job_at(event)) ? times_[event] : std::numeric_limits<Time>::min();
  });
  return true;
}

}  // namespace blockshop

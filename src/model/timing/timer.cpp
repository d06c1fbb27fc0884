#include "model/timing/timer.hpp"

namespace blockshop {

bool Timer::run(const Orders& orders) {
  suspects_.clear();
  if (!read(orders)) return false;
  network_.reset();
  for (int job = 0; job < graph_.jobs(); ++job)
    if (!add_job(job)) return false;
  if (!network_.solve()) {
    suspects_ = network_.cycle();
    return false;
  }
  times_.swap(network_.times());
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
  for (int choice = 0; choice < graph_.choices(); ++choice)
    if (graph_.choice(choice).is_wait() && taken_[choice] == Graph::kNone &&
        taken_[choice + 1] != Graph::kNone)
      taken_[choice] = graph_.choice(choice).first_stay;
  return true;
}

/// The event that frees the stay's unit. A job that goes straight on makes one move of two events.
int Timer::leave_of(int stay) const {
  const int next = graph_.starting_at(graph_.leave(stay));
  const bool goes_straight_on = next != Graph::kNone && taken_[next] != Graph::kNone &&
                                graph_.stay(taken_[next]).machine == graph_.no_store();
  return graph_.leave(stay) + (goes_straight_on ? 1 : 0);
}

bool Timer::add_job(int job) {
  bool has_ended = false;
  for (int choice = graph_.first_choice(job); choice <= graph_.last_choice(job); ++choice) {
    const int stay = taken_[choice];
    if (stay == Graph::kNone) {
      has_ended = true;
      continue;
    }
    if (has_ended) return blame(graph_.start(stay));
    const Stay& taken = graph_.stay(stay);
    network_.add_arc(graph_.start(stay), graph_.leave(stay), taken.duration);
    if (!graph_.choice(choice).is_wait()) {
      if (!add_step(stay)) return blame(graph_.start(stay));
    } else if (taken.machine < graph_.machines() && before_[choice] != Graph::kNone) {
      network_.add_arc(graph_.leave(before_[choice]), graph_.start(stay), 0);
    }
  }
  return true;
}

bool Timer::add_step(int stay) {
  const Stay& taken = graph_.stay(stay);
  const int start = graph_.start(stay);
  const int before = before_[taken.choice];
  if (taken.limit != kNoBound) network_.add_lag(graph_.limited_event(stay), start, -taken.limit);
  if (!graph_.resource(taken.machine).down.empty()) network_.keep_clear(start, leave_of(stay), taken.machine);

  const bool may_wait = !graph_.is_first(stay) && graph_.choice(taken.choice - 1).is_wait();
  const int store = may_wait ? graph_.stay(taken_[taken.choice - 1]).machine : graph_.no_store();
  if (store != graph_.no_store() && store != graph_.resource(taken.machine).store) return false;
  if (const int own = graph_.continued(stay); own != Graph::kNone && taken_[graph_.stay(own).choice] == own) {
    if (store == graph_.no_store()) return before == own;
    network_.add_arc(start - 1, start, 1);
  }
  if (before == Graph::kNone) {
    network_.raise(start, taken.setup);
  } else {
    network_.add_arc(leave_of(before), start, graph_.gap(before, stay));
  }
  return true;
}

bool Timer::add_up() {
  has_all_jobs_ = true;
  overrun_ = makespan_ = 0;
  for (int job = 0; job < graph_.jobs(); ++job) {
    for (int choice = graph_.first_choice(job); !graph_.is_plain() && choice <= graph_.last_choice(job);
         ++choice) {
      const int start = choice + job;
      if (taken_[choice] != Graph::kNone && graph_.stay(taken_[choice]).machine == graph_.no_store())
        times_[start] = times_[start + 1];
      if (times_[start] > graph_.latest(start)) return blame(start);
    }
    has_all_jobs_ &= has_job(job);
    if (!has_job(job)) continue;
    const int end = graph_.last_event(job);
    overrun_ = std::min(overrun_ + std::max<Time>(0, times_[end] - graph_.latest(end)), kNoBound);
    makespan_ = std::max(makespan_, times_[end]);
  }
  value_ = graph_.value([&](int job) {
    return has_job(job) ? times_[graph_.last_event(job)] : std::min<Time>(0, graph_.penalty(job).due);
  });
  return true;
}

}  // namespace blockshop

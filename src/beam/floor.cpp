#include "beam/floor.hpp"

#include <algorithm>
#include <utility>

namespace blockshop::beam {

void Floor::clear() const {
  const Routes& routes = *routes_;
  totals() = {};
  for (int machine = 0; machine <= routes.outside(); ++machine) (*this)[machine] = {};
  std::fill_n(queued(), routes.jobs() / 32 + 1, 0);
  for (int job = 0; job < routes.jobs(); ++job) {
    set_queued(job, true);
    for (int leg = routes.first_leg(job); routes[leg].machine != routes.outside(); ++leg)
      (*this)[routes[leg].machine].load += routes[leg].ticks;
  }
}

void Floor::set_queued(int job, bool is_queued) const {
  const Leg& first = (*routes_)[routes_->first_leg(job)];
  const int sign = is_queued ? 1 : -1;
  const double square = static_cast<double>(first.rest) * first.rest;
  queued()[job / 32] ^= std::uint32_t{1} << (job % 32);
  Station& entrance = (*this)[first.machine];
  entrance.queue += sign;
  if (is_queued) {
    entrance.longest = std::max(entrance.longest, first.rest);
  } else if (entrance.queue == 0) {
    entrance.longest = 0;
  } else {
    entrance.longest = (*routes_)[routes_->first_leg(next_queued(routes_->first_job(first.machine)))].rest;
  }
  totals().squares += sign * square;
  totals().fourths += sign * square * square;
}

void Floor::start(int leg, Ticks time, std::vector<int>& log) const {
  const Leg& step = (*routes_)[leg];
  Station& station = (*this)[step.machine];
  station.next = routes_->is_last(leg) ? kVacant : leg + 1;
  station.ready = time + step.ticks;
  station.load -= step.ticks;
  totals().key += key_of(leg);
  ++totals().started;
  totals().closed &= station.next != kVacant;
  log.push_back(leg);
}

void Floor::move(int leg, std::vector<int>& log) const {
  const Routes& routes = *routes_;
  Ticks time = std::max(totals().now, (*this)[routes[leg].machine].ready);
  if (routes.is_first(leg)) {
    set_queued(routes.job_of(leg), false);
  } else {
    Station& left = (*this)[routes[leg - 1].machine];
    time = left.ready = std::max(time, left.ready);
    left.next = kVacant;
  }
  totals().now = time;
  std::size_t unchecked = log.size();
  start(leg, time, log);
  if (!routes.swaps()) return;
  for (; unchecked < log.size(); ++unchecked) turn_ring(routes[log[unchecked]].machine, log);
}

void Floor::turn_ring(int machine, std::vector<int>& log) const {
  Ticks time = (*this)[machine].ready;
  int size = 1;
  for (int member = wanted(machine); member != machine; member = wanted(member)) {
    // A chain can also run into another ring, which turns in its own time.
    if ((*this)[member].next == kVacant || ++size > routes_->machines()) return;
    time = std::max(time, (*this)[member].ready);
  }
  for (int leg = (*this)[machine].next; size > 0; --size) {
    const int displaced = (*this)[(*routes_)[leg].machine].next;
    start(std::exchange(leg, displaced), time, log);
  }
}

void Floor::evict(int machine) const {
  const Routes& routes = *routes_;
  const int next = std::exchange((*this)[machine].next, kVacant);
  const int job = routes.job_of(next);
  for (int leg = routes.first_leg(job); leg < next; ++leg) {
    (*this)[routes[leg].machine].load += routes[leg].ticks;
    totals().key -= key_of(leg);
    --totals().started;
  }
  set_queued(job, true);
  totals().closed = true;
}

bool Floor::jams(int leg, int depth) const {
  const Routes& routes = *routes_;
  if (routes.is_last(leg)) return false;
  const int entered = routes[leg].machine;
  Station& left = (*this)[routes[leg - 1].machine];
  const int was_next = std::exchange(left.next, kVacant);
  (*this)[entered].next = leg + 1;

  int head = entered;
  int vacancy = wanted(head);
  while (vacancy != entered && (*this)[vacancy].next != kVacant) vacancy = wanted(head = vacancy);
  bool jammed = vacancy == entered;
  if (!jammed && depth > 0) {
    jammed = jams((*this)[head].next, depth - 1);
    for (int rival = 0; jammed && rival < routes.machines(); ++rival)
      if (rival != head && wanted(rival) == vacancy) jammed = jams((*this)[rival].next, depth - 1);
  }

  (*this)[entered].next = kVacant;
  left.next = was_next;
  return jammed;
}

Ticks Floor::makespan() const {
  Ticks end = 0;
  for (int machine = 0; machine < routes_->machines(); ++machine) end = std::max(end, (*this)[machine].ready);
  return end;
}

}  // namespace blockshop::beam

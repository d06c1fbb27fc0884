#include "planner/beam/state.hpp"

#include <algorithm>
#include <utility>

namespace blockshop::beam {

void State::clear() const {
  const ShopView& shop = *shop_;
  totals() = {};
  for (int machine = 0; machine <= shop.outside(); ++machine) (*this)[machine] = {};
  std::fill_n(queued(), shop.jobs() / 32 + 1, 0);
  for (int job = 0; job < shop.jobs(); ++job) {
    set_queued(job, true);
    for (int visit = shop.first_visit(job); shop[visit].machine != shop.outside(); ++visit)
      (*this)[shop[visit].machine].load += shop[visit].ticks;
  }
}

void State::set_queued(int job, bool is_queued) const {
  const Visit& first = (*shop_)[shop_->first_visit(job)];
  const int sign = is_queued ? 1 : -1;
  const double square = static_cast<double>(first.rest) * first.rest;
  queued()[job / 32] ^= std::uint32_t{1} << (job % 32);
  MachineState& entrance = (*this)[first.machine];
  entrance.queue += sign;
  if (is_queued) {
    entrance.longest = std::max(entrance.longest, first.rest);
  } else if (entrance.queue == 0) {
    entrance.longest = 0;
  } else {
    entrance.longest =
        (*shop_)[shop_->first_visit(next_queued(shop_->first_job(first.machine), shop_->jobs()))].rest;
  }
  totals().squares += sign * square;
  totals().fourths += sign * square * square;
}

void State::start(int visit, Ticks time, std::vector<int>& log) const {
  const Visit& step = (*shop_)[visit];
  MachineState& machine_state = (*this)[step.machine];
  machine_state.next = shop_->is_last(visit) ? kVacant : visit + 1;
  machine_state.ready = time + step.ticks;
  machine_state.load -= step.ticks;
  totals().key += key_of(visit);
  ++totals().started;
  totals().closed &= machine_state.next != kVacant;
  log.push_back(visit);
}

void State::move(int visit, std::vector<int>& log) const {
  const ShopView& shop = *shop_;
  Ticks time = std::max(totals().now, (*this)[shop[visit].machine].ready);
  if (shop.is_first(visit)) {
    set_queued(shop.job_of(visit), false);
  } else {
    MachineState& left = (*this)[shop[visit - 1].machine];
    time = left.ready = std::max(time, left.ready);
    left.next = kVacant;
  }
  totals().now = time;
  std::size_t unchecked = log.size();
  start(visit, time, log);
  if (!shop.swaps()) return;
  for (; unchecked < log.size(); ++unchecked) rotate_ring(shop[log[unchecked]].machine, log);
}

void State::rotate_ring(int machine, std::vector<int>& log) const {
  Ticks time = (*this)[machine].ready;
  int size = 1;
  for (int member = wanted(machine); member != machine; member = wanted(member)) {
    // A chain can also run into another ring, which swaps in its own time.
    if ((*this)[member].next == kVacant || ++size > shop_->machines()) return;
    time = std::max(time, (*this)[member].ready);
  }
  for (int visit = (*this)[machine].next; size > 0; --size) {
    const int displaced = (*this)[(*shop_)[visit].machine].next;
    start(std::exchange(visit, displaced), time, log);
  }
}

void State::evict(int machine) const {
  const ShopView& shop = *shop_;
  const int next = std::exchange((*this)[machine].next, kVacant);
  const int job = shop.job_of(next);
  for (int visit = shop.first_visit(job); visit < next; ++visit) {
    (*this)[shop[visit].machine].load += shop[visit].ticks;
    totals().key -= key_of(visit);
    --totals().started;
  }
  set_queued(job, true);
  totals().closed = true;
}

bool State::jams(int visit, int depth) const {
  const ShopView& shop = *shop_;
  if (shop.is_last(visit)) return false;
  const int entered = shop[visit].machine;
  MachineState& left = (*this)[shop[visit - 1].machine];
  const int was_next = std::exchange(left.next, kVacant);
  (*this)[entered].next = visit + 1;

  int head = entered;
  int vacancy = wanted(head);
  while (vacancy != entered && (*this)[vacancy].next != kVacant) vacancy = wanted(head = vacancy);
  bool jammed = vacancy == entered;
  if (!jammed && depth > 0) {
    jammed = jams((*this)[head].next, depth - 1);
    for (int rival = 0; jammed && rival < shop.machines(); ++rival)
      if (rival != head && wanted(rival) == vacancy) jammed = jams((*this)[rival].next, depth - 1);
  }

  (*this)[entered].next = kVacant;
  left.next = was_next;
  return jammed;
}

Ticks State::makespan() const {
  Ticks end = 0;
  for (int machine = 0; machine < shop_->machines(); ++machine) end = std::max(end, (*this)[machine].ready);
  return end;
}

}  // namespace blockshop::beam

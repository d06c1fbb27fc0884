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
    for (int task = shop.first_task(job); shop[task].machine != shop.outside(); ++task)
      (*this)[shop[task].machine].load += shop[task].ticks;
  }
}

void State::set_queued(int job, bool is_queued) const {
  const Task& first = (*shop_)[shop_->first_task(job)];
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
        (*shop_)[shop_->first_task(next_queued(shop_->first_job(first.machine), shop_->jobs()))].rest;
  }
  totals().squares += sign * square;
  totals().fourths += sign * square * square;
}

void State::start(int task, Ticks time, std::vector<int>& log) const {
  const Task& step = (*shop_)[task];
  MachineState& machine_state = (*this)[step.machine];
  machine_state.next = shop_->is_last(task) ? kVacant : task + 1;
  machine_state.ready = time + step.ticks;
  machine_state.load -= step.ticks;
  totals().key += key_of(task);
  ++totals().started;
  totals().closed &= machine_state.next != kVacant;
  log.push_back(task);
}

void State::move(int task, std::vector<int>& log) const {
  const ShopView& shop = *shop_;
  Ticks time = std::max(totals().now, (*this)[shop[task].machine].ready);
  if (shop.is_first(task)) {
    set_queued(shop.job_of(task), false);
  } else {
    MachineState& left = (*this)[shop[task - 1].machine];
    time = left.ready = std::max(time, left.ready);
    left.next = kVacant;
  }
  totals().now = time;
  std::size_t unchecked = log.size();
  start(task, time, log);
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
  for (int task = (*this)[machine].next; size > 0; --size) {
    const int displaced = (*this)[(*shop_)[task].machine].next;
    start(std::exchange(task, displaced), time, log);
  }
}

void State::evict(int machine) const {
  const ShopView& shop = *shop_;
  const int next = std::exchange((*this)[machine].next, kVacant);
  const int job = shop.job_of(next);
  for (int task = shop.first_task(job); task < next; ++task) {
    (*this)[shop[task].machine].load += shop[task].ticks;
    totals().key -= key_of(task);
    --totals().started;
  }
  set_queued(job, true);
  totals().closed = true;
}

bool State::jams(int task, int depth) const {
  const ShopView& shop = *shop_;
  if (shop.is_last(task)) return false;
  const int entered = shop[task].machine;
  MachineState& left = (*this)[shop[task - 1].machine];
  const int was_next = std::exchange(left.next, kVacant);
  (*this)[entered].next = task + 1;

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

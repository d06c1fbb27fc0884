#include "beam/brood.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

namespace blockshop::beam {
namespace {

constexpr Ticks kLatest = std::numeric_limits<Ticks>::max();
constexpr int kEntriesPerMachine = 16;

}  // namespace

Brood::Brood(const Routes& shop, const Weights& chosen)
    : routes(shop),
      weights(chosen),
      per_square(chosen.squares * static_cast<float>(shop.jobs()) / static_cast<float>(shop.stays())),
      machines(shop.machines() + 1, {0, static_cast<float>(shop.outside()), -1, 0, 0}),
      walkers(shop.machines() + 1),
      head_(shop.machines() + 1),
      ready_(shop.machines() + 1),
      listed_(shop.machines() + 1),
      per_tick_of_load_(shop.machines()),
      scratch_(shop.machines() + 1) {}

void Brood::set_prices(Floor floor) {
  Ticks most = 1;
  for (int machine = 0; machine < routes.machines(); ++machine) most = std::max(most, floor[machine].load);
  const float per_tick = 1 / static_cast<float>(most);
  float sum = 0;
  for (int machine = 0; machine < routes.machines(); ++machine) {
    const float share = static_cast<float>(floor[machine].load) * per_tick;
    sum += machines[machine].price =
        0.1F + weights.price * share + weights.bottleneck * (share * share) * (share * share);
  }
  const float scale = static_cast<float>(routes.machines()) / sum;
  for (int machine = 0; machine < routes.machines(); ++machine) {
    const float price = machines[machine].price *= scale;
    per_tick_of_load_[machine] = (weights.work + weights.load * price) * routes.beats_per_tick();
  }
  origin_ = standing_charge(floor);
}

double Brood::standing_charge(Floor floor) const {
  double charge = static_cast<double>(floor.totals().now) * routes.beats_per_tick() * routes.machines() +
                  floor.totals().squares * per_square * weights.queued;
  for (int machine = 0; machine < routes.machines(); ++machine)
    charge += per_tick_of_load_[machine] * floor[machine].load;
  return charge;
}

// Which machines are held is as good as random, so these loops avoid branching on it.
void Brood::find_chains(Floor floor) {
  const Ticks now = floor.totals().now;
  const float beats = routes.beats_per_tick();
  const int machine_count = routes.machines();
  int count = 0;
  for (int machine = 0; machine < machine_count; ++machine) {
    const Station& station = floor[machine];
    Machine& entry = machines[machine];
    entry.ready = static_cast<float>(station.ready - now) * beats;
    entry.root = static_cast<float>(machine);
    entry.head = -1;
    entry.entrance = std::array{1.0F, weights.entrance}[station.queue > 0];
    walkers[count].machine = machine;
    walkers[count].next = station.next;
    count += static_cast<int>(station.next != kVacant);
  }
  walker_count = count;

  int followers = 0;
  for (int index = 0; index < count; ++index) {
    const int machine = walkers[index].machine;
    const int wanted = routes[walkers[index].next].machine;
    const int follows = static_cast<int>(floor[wanted].next != kVacant);
    head_[machine] = machine + (-follows & (wanted - machine));
    ready_[machine] = std::max(floor[machine].ready, floor[wanted].ready);
    listed_[followers] = machine;
    followers += follows;
  }
  // Pointer jumping. A follower drops out once it has taken its time from a head.
  while (followers > 0) {
    int left = 0;
    for (int index = 0; index < followers; ++index) {
      const int machine = listed_[index];
      const int ahead = head_[machine];
      ready_[machine] = std::max(ready_[machine], ready_[ahead]);
      head_[machine] = head_[ahead];
      listed_[left] = machine;
      left += static_cast<int>(head_[ahead] != ahead);
    }
    followers = left;
  }
  for (int index = 0; index < count; ++index) {
    const int machine = walkers[index].machine;
    Machine& entry = machines[machine];
    entry.ready = static_cast<float>(ready_[machine] - now) * beats;
    entry.head = static_cast<float>(head_[machine]);
    entry.root = static_cast<float>(floor.wanted(head_[machine]));
    walkers[index].turn = std::array{kNever, entry.ready}[head_[machine] == machine];
  }
}

void Brood::list(Floor floor) {
  find_chains(floor);
  standing_ =
      static_cast<float>(standing_charge(floor) - origin_) + weights.crowd * static_cast<float>(walker_count);
  // A move that could have come before the last one belongs to another branch, unless nothing else is left.
  add_moves(floor, floor.totals().now);
  if (children == 0) add_moves(floor, 0);
}

void Brood::add_moves(Floor floor, Ticks earliest) {
  // Making a move passes over all earlier ones, and passing over more than two hardly ever pays.
  std::array<Ticks, 3> soonest{kLatest, kLatest, kLatest};
  int count = 0;
  for (int index = 0; index < walker_count; ++index) {
    const int machine = walkers[index].machine;
    listed_[count] = machine;
    count += static_cast<int>(head_[machine] == machine) & static_cast<int>(ready_[machine] >= earliest);
  }
  children = 0;
  int movable = 0;
  for (int index = 0; index < count; ++index) {
    const int machine = listed_[index];
    if (!routes.swaps() && floor.jams(floor[machine].next, 1)) continue;
    listed_[movable++] = machine;
    Ticks start = ready_[machine];
    for (Ticks& rank : soonest) start = std::max(start, std::exchange(rank, std::min(rank, start)));
  }
  const Ticks latest = soonest.back();
  for (int index = 0; index < movable && children < kMaxChildren / 2; ++index)
    if (const int machine = listed_[index]; ready_[machine] <= latest)
      add(floor, floor[machine].next, ready_[machine]);
  movers = children;

  count = 0;
  for (int machine = 0; machine < routes.machines(); ++machine) {
    const Station& station = floor[machine];
    listed_[count] = machine;
    count += static_cast<int>(station.next == kVacant) & static_cast<int>(station.queue > 0) &
             static_cast<int>(station.ready >= earliest) & static_cast<int>(station.ready <= latest);
  }
  for (int index = 0; index < count; ++index)
    add_entries(floor, listed_[index],
                std::clamp((kMaxChildren - children) / (count - index), 1, kEntriesPerMachine));
}

void Brood::add_entries(Floor floor, int machine, int count) {
  const int end = std::min(kMaxChildren, children + count);
  int job = routes.first_job(machine);
  for (int left = floor[machine].queue; left > 0 && children < end; --left, ++job) {
    while (floor.queued()[job / 64] >> (job % 64) == 0) job += 64 - job % 64;
    job += std::countr_zero(floor.queued()[job / 64] >> (job % 64));
    const int first = routes.first_leg(job);
    if (routes.swaps() || !floor.jams(first, 1)) add(floor, first, floor[machine].ready);
  }
}

void Brood::add(Floor floor, int new_leg, Ticks start) {
  const Leg& step = routes[new_leg];
  const Machine& wanted = machines[routes[new_leg + 1].machine];
  const int child = children++;
  leg[child] = new_leg;
  from[child] = static_cast<float>(routes[new_leg - 1].machine);
  to[child] = static_cast<float>(step.machine);
  time[child] = static_cast<float>(start - floor.totals().now) * routes.beats_per_tick();
  const bool is_last = routes.is_last(new_leg);
  const bool is_first = routes.is_first(new_leg);
  held_until[child] = std::max(time[child] + step.beats, is_last ? -kNever : wanted.ready);

  const int closes_ring =
      static_cast<int>(wanted.root == to[child]) & static_cast<int>(wanted.head != from[child]);
  const double square = is_first ? static_cast<double>(step.rest) * step.rest : 0;
  fourths[child] = static_cast<float>(std::max(0.0, floor.totals().fourths - square * square));
  score[child] = standing_ - static_cast<float>(per_tick_of_load_[step.machine] * step.ticks) -
                 per_square * weights.queued * static_cast<float>(square) -
                 weights.ring * static_cast<float>(closes_ring) +
                 weights.crowd * static_cast<float>(static_cast<int>(is_first) - static_cast<int>(is_last));
}

}  // namespace blockshop::beam

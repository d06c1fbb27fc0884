#include "checker/stays.hpp"

#include <map>

namespace blockshop {

std::vector<UnitStay> stays_of(const Instance& instance, const Plan& plan) {
  std::vector<UnitStay> stays;
  stays.reserve(plan.operations.size());
  int first = 0;
  for (int job = 0; job < std::ssize(instance.jobs()); ++job) {
    const std::vector<Step>& steps = instance.jobs()[job].steps;
    for (int step = 0; step < std::ssize(steps); ++step) {
      const Timing& timing = plan.operations[first + step];
      if (timing.start == Timing::kUnplanned) break;
      const Option option = steps[step].option(timing.option);
      if (step > 0 && stays.back().machine == option.machine && stays.back().leave == timing.start) {
        stays.back().leave = timing.leave;
      } else {
        stays.push_back(
            {job, first + step, option.machine, timing.unit, option.setup, timing.start, timing.leave});
      }
    }
    first += static_cast<int>(steps.size());
  }
  return stays;
}

int places_before(const Shop& shop, int machine) {
  const Machine& next = shop.machines[machine];
  return next.store ? shop.stores[*next.store].places : next.buffer;
}

int buffer_before(const Shop& shop, int machine) {
  const int machines = static_cast<int>(shop.machines.size());
  const std::optional<int>& store = shop.machines[machine].store;
  return store ? 2 * machines + *store : machines + machine;
}

Buffers buffers_of(const Shop& shop) {
  Buffers buffers{static_cast<int>(shop.machines.size()), {}};
  for (const Machine& machine : shop.machines) buffers.places.push_back(machine.buffer);
  for (const Store& store : shop.stores) buffers.places.push_back(store.places);
  return buffers;
}

std::vector<Move> moves_of(const Instance& instance, const Plan& plan) {
  const Shop& shop = instance.shop();
  std::map<std::pair<int, int>, int> other_units;
  const auto location_of = [&](const UnitStay& stay) {
    const auto next = static_cast<int>(2 * shop.machines.size() + shop.stores.size() + other_units.size());
    return stay.unit == 0 ? stay.machine
                          : other_units.try_emplace({stay.machine, stay.unit}, next).first->second;
  };
  const std::vector<UnitStay> stays = stays_of(instance, plan);
  std::vector<Move> moves;
  auto stay = stays.begin();
  auto timing = plan.operations.begin();
  for (int job = 0; job < std::ssize(shop.jobs); ++job) {
    int location = Move::kOutside;
    const auto move_to = [&](int goal, Time time) {
      moves.push_back({job, location, goal, time});
      location = goal;
    };
    for (; stay != stays.end() && stay->job == job; ++stay) {
      if (location != Move::kOutside && places_before(shop, stay->machine) > 0)
        move_to(buffer_before(shop, stay->machine), std::prev(stay)->leave);
      move_to(location_of(*stay), stay->start);
      if (plan.turns.size() == plan.operations.size())
        moves.back().suggested_turn = plan.turns[stay->operation];
    }
    std::optional<int> last_location;
    for (const Step& step : shop.jobs[job].steps) {
      if (!last_location && timing->start == Timing::kUnplanned)
        last_location =
            timing->option < 0 ? Move::kOutside : buffer_before(shop, step.option(timing->option).machine);
      ++timing;
    }
    if (location != Move::kOutside) move_to(last_location.value_or(Move::kOutside), std::prev(stay)->leave);
  }
  return moves;
}

}  // namespace blockshop

#include "model/timing/schedule.hpp"

#include <algorithm>
#include <set>

#include "model/timing/timer.hpp"

namespace blockshop {
namespace {

/// By choice: its turn among those that start at one instant. Turns spare the checker a search for the order.
/// It needs one only if a step has no length, and swaps are forbidden or that step's machine has gaps. In
/// any other case the result is empty.
std::vector<int> turns_of(const Graph& graph, const Timer& timer, const Orders& orders) {
  bool is_needed = false;
  for (int choice = 0; choice < graph.choices(); ++choice) {
    const Stay& stay = graph.stay(timer.taken(choice));
    is_needed |= graph.choice(choice).steps > 0 && stay.duration == 0 &&
                 (!graph.swaps() || graph.resource(stay.machine).has_gaps);
  }
  if (!is_needed) return {};
  std::vector<int> turns(graph.choices());
  if (graph.swaps()) {
    for (const std::vector<int>& order : orders)
      for (int turn = 0; turn < std::ssize(order); ++turn) turns[graph.stay(order[turn]).choice] = turn;
  } else {
    for (int turn = 0; turn < graph.events(); ++turn)
      if (const int choice = graph.starting_at(timer.order()[turn]); choice != Graph::kNone)
        turns[choice] = turn;
  }
  return turns;
}

/// By unit of the graph: its number on its machine. A unit with a past keeps the number that it had.
std::vector<int> unit_numbers(const Graph& graph, const Orders& orders) {
  std::vector<int> numbers(graph.units());
  for (int machine = 0; machine < graph.machines(); ++machine) {
    const Resource& resource = graph.resource(machine);
    const auto units = std::span(numbers).subspan(resource.first_unit, resource.units);
    std::set<int> kept;
    for (int unit = 0; unit < resource.units; ++unit) {
      const std::vector<int>& order = orders[resource.first_unit + unit];
      units[unit] = order.empty() ? Graph::kNone : graph.stay(order.front()).kept_unit;
      if (units[unit] != Graph::kNone) kept.insert(units[unit]);
    }
    int next = 0;
    for (int& number : units) {
      while (kept.contains(next)) ++next;
      if (number == Graph::kNone) number = next++;
    }
  }
  return numbers;
}

}  // namespace

std::optional<Schedule> make_schedule(const Graph& graph, Orders orders) {
  if (orders.empty()) return no_schedule(graph);
  Timer timer(graph);
  if (!timer.run(orders) || !timer.has_all_jobs() || timer.overrun() > 0) return std::nullopt;
  return timer.schedule(std::move(orders));
}

Schedule job_after_job(const Graph& graph) {
  Orders orders(graph.machines());
  for (int machine = 0; machine < graph.machines(); ++machine) orders[machine] = graph.stays_on(machine);
  return make_schedule(graph, std::move(orders)).value();
}

Plan to_plan(const Instance& instance, const Graph& graph, const Schedule& schedule) {
  Timer timer(graph);
  timer.run(schedule.orders);
  const std::vector<int> turns = turns_of(graph, timer, schedule.orders);
  const std::vector<int> numbers = unit_numbers(graph, schedule.orders);
  Plan plan;
  plan.operations.reserve(instance.operations());
  for (int index = 0; index < graph.choices(); ++index) {
    const Choice& choice = graph.choice(index);
    const int stay = timer.taken(index);
    const int option = graph.stay(stay).option;
    Time start = graph.clock().ticks_at(schedule.times[graph.start(stay)]);
    for (int step = 0; step < choice.steps; ++step) {
      if (!turns.empty()) plan.turns.push_back(turns[index]);
      const Step& stated = instance.jobs()[graph.stay(stay).job].steps[choice.first_step + step];
      const Time end = start + stated.option(option).duration;
      const Time leave =
          step + 1 < choice.steps ? end : graph.clock().ticks_at(schedule.times[graph.leave(stay)]);
      plan.operations.push_back({start, end, leave, option, numbers[timer.unit(index)]});
      start = leave;
    }
  }
  return plan;
}

}  // namespace blockshop

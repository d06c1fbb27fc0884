#include "model/schedule.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "model/checker/turns.hpp"
#include "model/earliest_times.hpp"
#include "support/components.hpp"

namespace blockshop {
namespace {

/// For each stay, the one before it on its machine.
std::optional<std::vector<int>> predecessors(const Graph& graph, const Orders& orders) {
  constexpr int kUnlisted = -2;
  if (std::ssize(orders) != graph.machines()) return std::nullopt;
  std::vector<int> before(graph.stays(), kUnlisted);
  for (int machine = 0; machine < graph.machines(); ++machine) {
    if (orders[machine].size() != graph.stays_on(machine).size()) return std::nullopt;
    int previous = Graph::kNone;
    for (const int stay : orders[machine]) {
      if (stay < 0 || stay >= graph.stays()) return std::nullopt;
      if (graph.stay(stay).machine != machine || before[stay] != kUnlisted) return std::nullopt;
      before[stay] = std::exchange(previous, stay);
    }
  }
  return before;
}

/// What each event waits for, as earliest_times() takes it.
struct Waits {
  std::vector<int> first;
  std::vector<int> events;
};

Waits waits_of(const Graph& graph, const std::vector<int>& before) {
  std::vector<int> first_wait(graph.events() + 1);
  std::vector<int> waits;
  waits.reserve(2 * before.size());
  for (int event = 0; event < graph.events(); ++event) {
    if (graph.leaving_at(event) != Graph::kNone) waits.push_back(event - 1);
    if (const int stay = graph.starting_at(event); stay != Graph::kNone && before[stay] != Graph::kNone)
      waits.push_back(graph.leave(before[stay]));
    first_wait[event + 1] = static_cast<int>(waits.size());
  }
  return {std::move(first_wait), std::move(waits)};
}

/// By event: its position in an order in which each comes after all that it waits for. Empty unless swaps are
/// forbidden and a stay takes no time, since the order is then easy to find from the times alone.
std::vector<int> turns_of(const Graph& graph, const Orders& orders) {
  if (graph.swaps()) return {};
  bool is_needed = false;
  for (int stay = 0; stay < graph.stays(); ++stay) is_needed |= graph.stay(stay).duration == 0;
  if (!is_needed) return {};
  const Waits waits = waits_of(graph, predecessors(graph, orders).value());
  const auto next_wait = [&](int event, int& cursor) {
    const int index = waits.first[event] + cursor++;
    return index < waits.first[event + 1] ? waits.events[index] : Graph::kNone;
  };
  std::vector<int> turns(graph.events());
  int position = 0;
  visit_components(graph.events(), next_wait, [&](std::span<const int> events) {
    turns[events.front()] = position++;
    return true;
  });
  return turns;
}

}  // namespace

std::optional<Schedule> make_schedule(const Graph& graph, Orders orders) {
  const auto before = predecessors(graph, orders);
  if (!before) return std::nullopt;
  const auto [first_wait, waits] = waits_of(graph, *before);
  auto times = earliest_times(graph, first_wait, waits);
  if (!times) return std::nullopt;
  const Time makespan = *std::max_element(times->begin(), times->end());
  return Schedule{std::move(orders), std::move(*times), makespan};
}

Schedule job_after_job(const Graph& graph) {
  Orders orders(graph.machines());
  for (int machine = 0; machine < graph.machines(); ++machine) orders[machine] = graph.stays_on(machine);
  return make_schedule(graph, std::move(orders)).value();
}

Plan to_plan(const Instance& instance, const Graph& graph, const Schedule& schedule) {
  Plan plan;
  plan.operations.reserve(instance.operations());
  const std::vector<int> turns = turns_of(graph, schedule.orders);
  int event = 0;
  for (const Job& job : instance.jobs()) {
    Time start = schedule.times[event++] * graph.unit();
    for (std::size_t index = 0; index < job.steps.size(); ++index) {
      const Step& step = job.steps[index];
      if (!turns.empty()) plan.turns.push_back(turns[event - 1]);
      const bool stays_on = index + 1 < job.steps.size() && job.steps[index + 1].machine == step.machine;
      const Time leave = stays_on ? start + step.duration : schedule.times[event++] * graph.unit();
      plan.operations.push_back({start, start + step.duration, leave});
      start = leave;
    }
  }
  return plan;
}

Schedule to_schedule(const Instance& instance, const Graph& graph, const Plan& plan) {
  const std::vector<Move> moves = moves_of(instance, plan);  // one per event, in the same order
  std::vector<int> turn(moves.size());
  if (graph.swaps()) {
    std::iota(turn.begin(), turn.end(), 0);
  } else {
    turn = take_turns(moves).turn;
  }
  const auto key = [&](int stay) {
    return std::tuple(moves[graph.start(stay)].time, moves[graph.leave(stay)].time, turn[graph.start(stay)]);
  };
  Orders orders = job_after_job(graph).orders;
  for (auto& order : orders)
    std::sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });
  return make_schedule(graph, std::move(orders)).value();
}

}  // namespace blockshop

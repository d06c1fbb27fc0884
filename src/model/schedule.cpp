#include "model/schedule.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "model/earliest_times.hpp"
#include "model/turns.hpp"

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

}  // namespace

std::optional<Schedule> make_schedule(const Graph& graph, Orders orders) {
  const auto before = predecessors(graph, orders);
  if (!before) return std::nullopt;
  std::vector<int> first_wait(graph.events() + 1);
  std::vector<int> waits;
  waits.reserve(2 * before->size());
  for (int event = 0; event < graph.events(); ++event) {
    if (graph.leaving_at(event) != Graph::kNone) waits.push_back(event - 1);
    if (const int stay = graph.starting_at(event); stay != Graph::kNone && (*before)[stay] != Graph::kNone)
      waits.push_back(graph.leave((*before)[stay]));
    first_wait[event + 1] = static_cast<int>(waits.size());
  }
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
  int event = 0;
  for (const Job& job : instance.jobs()) {
    Time start = schedule.times[event++] * graph.unit();
    for (std::size_t index = 0; index < job.steps.size(); ++index) {
      const Step& step = job.steps[index];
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

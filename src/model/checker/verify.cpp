// The checker. It reads the rules off the instance and the plan, and shares no code with the search.
#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "blockshop/plan.hpp"
#include "model/checker/turns.hpp"
#include "model/ticks.hpp"

namespace blockshop {
namespace {

using Violation = std::optional<std::string>;

Violation check_step(const Step& step, const Timing& timing, const Timing* next, int decimals) {
  const auto show = [&](Time time) { return format_time(time, decimals); };
  if (timing.start < 0) return fmt::format("starts at {}, before time 0", show(timing.start));
  if (timing.end < timing.start || timing.end - timing.start != step.duration)
    return fmt::format("runs from {} to {}, but its duration is {}", show(timing.start), show(timing.end),
                       show(step.duration));
  if (timing.leave < timing.end)
    return fmt::format("leaves at {}, before it ends at {}", show(timing.leave), show(timing.end));
  if (next == nullptr && timing.leave != timing.end)
    return fmt::format("is the last, so it must leave when it ends at {}, not at {}", show(timing.end),
                       show(timing.leave));
  if (next != nullptr && timing.leave != next->start)
    return fmt::format("leaves at {}, but must hold its machine exactly until the next step starts at {}",
                       show(timing.leave), show(next->start));
  return std::nullopt;
}

Violation check_jobs(const Instance& instance, const Plan& plan) {
  const Timing* timing = plan.operations.data();
  for (const Job& job : instance.jobs()) {
    for (std::size_t index = 0; index < job.steps.size(); ++index, ++timing) {
      const Timing* next = index + 1 < job.steps.size() ? timing + 1 : nullptr;
      if (const auto fault = check_step(job.steps[index], *timing, next, instance.decimals()))
        return fmt::format("job {} step {} {}", job.label, index, *fault);
    }
  }
  return std::nullopt;
}

Violation check_machines(const Instance& instance, const std::vector<Move>& moves) {
  std::vector<std::tuple<int, Time, Time, int>> uses;
  for (std::size_t index = 0; index < moves.size(); ++index)
    if (const Move& move = moves[index]; move.to != Move::kOutside)
      uses.emplace_back(move.to, move.time, moves[index + 1].time, move.job);
  std::sort(uses.begin(), uses.end());
  for (std::size_t index = 1; index < uses.size(); ++index) {
    const auto& [held_machine, held_from, held_until, holder] = uses[index - 1];
    const auto& [machine, start, leave, job] = uses[index];
    if (machine == held_machine && start < held_until)
      return fmt::format("machine {}: job {} enters at {}, but job {} holds it until {}",
                         instance.machines()[machine], instance.jobs()[job].label,
                         format_time(start, instance.decimals()), instance.jobs()[holder].label,
                         format_time(held_until, instance.decimals()));
  }
  return std::nullopt;
}

Violation check_no_swap(const Instance& instance, const std::vector<Move>& moves) {
  const std::vector<int> stuck = take_turns(moves).stuck;
  if (stuck.empty()) return std::nullopt;
  std::string jobs;
  int previous = -1;
  for (const int move : stuck) {
    if (moves[move].job == previous) continue;
    jobs += (previous < 0 ? "" : ", ") + instance.jobs()[moves[move].job].label;
    previous = moves[move].job;
  }
  return fmt::format("time {}: jobs {} cannot move one after another without a swap",
                     format_time(moves[stuck.front()].time, instance.decimals()), jobs);
}

}  // namespace

Time Plan::makespan() const {
  Time latest = 0;
  for (const Timing& timing : operations) latest = std::max(latest, timing.leave);
  return latest;
}

std::optional<std::string> verify(const Instance& instance, const Plan& plan, Swaps swaps) {
  if (std::ssize(plan.operations) != instance.operations())
    return fmt::format("the plan has {} operations, but the instance has {}", plan.operations.size(),
                       instance.operations());
  if (auto violation = check_jobs(instance, plan)) return violation;
  const std::vector<Move> moves = moves_of(instance, plan);
  if (auto violation = check_machines(instance, moves)) return violation;
  return swaps == Swaps::allowed ? std::nullopt : check_no_swap(instance, moves);
}

}  // namespace blockshop

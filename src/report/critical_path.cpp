#include "report/critical_path.hpp"

#include <map>

#include "analysis/placements.hpp"

namespace blockshop::gantt {

// Searches back from the end of the plan, from each operation to those that kept it from starting sooner.
std::vector<int> critical_path(const Instance& instance, const Plan& plan) {
  constexpr int kNone = Placement::kNone;
  const std::vector<Timing>& times = plan.operations;
  const std::vector<Placement> placements = placements_of(instance, plan);
  const Time makespan = plan.makespan();
  // By buffer and time: the operation whose job leaves the buffer then.
  std::map<std::pair<int, Time>, int> frees_place;
  for (const Wait& wait : waits_of(instance, plan, placements))
    frees_place[{wait.buffer, wait.to}] = wait.operation;

  struct Cause {
    bool reached = false;
    bool by_its_end = false;  ///< Whether the waiter waits for this operation's end, or for its start.
    int waiter = kNone;
  };
  std::vector<Cause> causes(times.size());
  std::vector<int> queue;
  const auto reach = [&](int operation, bool by_its_end, int waiter) {
    if (causes[operation].reached) return;
    causes[operation] = {true, by_its_end, waiter};
    queue.push_back(operation);
  };
  const auto reach_why_it_left = [&](int holder, int waiter) {
    const Time leave = times[holder].leave;
    if (times[holder].end == leave) reach(holder, true, waiter);
    const int onward = holder + 1;
    if (onward == std::ssize(times) || placements[onward].step == 0) return;
    if (times[onward].start == leave) return reach(onward, false, waiter);
    const auto freed = frees_place.find({buffer_of(instance.shop(), placements[onward].machine), leave});
    if (times[holder].end < leave && freed != frees_place.end()) reach(freed->second, false, waiter);
  };
  for (int operation = 0; operation < std::ssize(times); ++operation)
    if (times[operation].end == makespan) reach(operation, true, kNone);

  int earliest = queue.front();
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const int waiter = queue[next];
    const Placement& placement = placements[waiter];
    const Time start = times[waiter].start;
    if (start < times[earliest].start) earliest = waiter;
    if (placement.step > 0 && times[waiter - 1].end == start) reach(waiter - 1, true, waiter);
    if (placement.before != kNone &&
        times[placement.before].leave + placement.clearance + placement.setup == start)
      reach_why_it_left(placement.before, waiter);
    // Times do not tell the order of steps that pass a machine in one instant, so the search looks at both
    // neighbours.
    if (placement.after != kNone && times[placement.after].leave == start)
      reach_why_it_left(placement.after, waiter);
  }

  std::vector<int> path;
  for (int operation = earliest; operation != kNone; operation = causes[operation].waiter)
    if (causes[operation].by_its_end) path.push_back(operation);
  return path;
}

}  // namespace blockshop::gantt

#include "report/analysis.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace blockshop::gantt {
namespace {

constexpr int kNone = -1;

struct Operation {
  int machine;
  bool first_of_job;
  bool last_of_job;
  int before = kNone;  ///< On the machine.
  int after = kNone;
};

std::vector<Operation> link_operations(const Instance& instance, const std::vector<Timing>& times) {
  std::vector<Operation> operations;
  for (const Job& job : instance.jobs())
    for (const Step& step : job.steps)
      operations.push_back({step.machine, &step == &job.steps.front(), &step == &job.steps.back()});
  std::vector<int> order(operations.size());
  std::iota(order.begin(), order.end(), 0);
  const auto key = [&](int at) {
    return std::tuple(operations[at].machine, times[at].start, times[at].leave, at);
  };
  std::sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });
  for (std::size_t place = 1; place < order.size(); ++place) {
    const int before = order[place - 1], after = order[place];
    if (operations[before].machine != operations[after].machine) continue;
    operations[before].after = after;
    operations[after].before = before;
  }
  return operations;
}

}  // namespace

// A search from the end of the plan, back along every "could not start sooner because of".
std::vector<int> critical_path(const Instance& instance, const Plan& plan) {
  const std::vector<Timing>& times = plan.operations;
  const std::vector<Operation> operations = link_operations(instance, times);
  const Time makespan = plan.makespan();

  struct Cause {
    bool reached = false;
    bool by_its_end = false;  ///< Otherwise it is its start that is waited for.
    int waiter = kNone;
  };
  std::vector<Cause> causes(times.size());
  std::vector<int> queue;
  const auto reach = [&](int operation, bool by_its_end, int waiter) {
    if (causes[operation].reached) return;
    causes[operation] = {true, by_its_end, waiter};
    queue.push_back(operation);
  };
  for (int operation = 0; operation < std::ssize(times); ++operation)
    if (times[operation].end == makespan) reach(operation, true, kNone);

  int earliest = queue.front();
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const int waiter = queue[next];
    const Time start = times[waiter].start;
    if (start < times[earliest].start) earliest = waiter;
    if (!operations[waiter].first_of_job && times[waiter - 1].end == start) reach(waiter - 1, true, waiter);
    // Times do not tell the order of steps that pass a machine in one instant, so look both ways.
    for (const int holder : {operations[waiter].before, operations[waiter].after}) {
      if (holder == kNone || times[holder].leave != start) continue;
      if (times[holder].end == start) reach(holder, true, waiter);
      if (!operations[holder].last_of_job) reach(holder + 1, false, waiter);
    }
  }

  std::vector<int> path;
  for (int operation = earliest; operation != kNone; operation = causes[operation].waiter)
    if (causes[operation].by_its_end) path.push_back(operation);
  return path;
}

std::vector<MachineUse> machine_use(const Instance& instance, const Plan& plan) {
  std::vector<MachineUse> uses(instance.machines().size(), {.idle = plan.makespan()});
  const Timing* timing = plan.operations.data();
  for (const Job& job : instance.jobs()) {
    for (const Step& step : job.steps) {
      MachineUse& use = uses[step.machine];
      use.busy += timing->end - timing->start;
      use.blocked += timing->leave - timing->end;
      use.idle -= timing->leave - timing->start;
      ++timing;
    }
  }
  return uses;
}

}  // namespace blockshop::gantt

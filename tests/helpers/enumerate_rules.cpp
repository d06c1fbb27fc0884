#include <algorithm>
#include <map>

#include "helpers/enumerate.hpp"

namespace blockshop::testing {
namespace {

/// Step s starts at point 2s, and leaves its machine at point 2s + 1.
class RuleEnumeration {
 public:
  explicit RuleEnumeration(const Case& problem) : problem_(problem), shop_(problem.instance.shop()) {
    for (const Job& job : shop_.jobs)
      for (const Step& step : job.steps)
        steps_.push_back({&job, &step, &step == &job.steps.front(), &step == &job.steps.back()});
    for (const Machine& machine : shop_.machines) down_times_ += machine.down.size() * steps_.size();
  }

  std::optional<Plan> best() {
    place(0);
    return best_;
  }

 private:
  struct Placed {
    const Job* job;
    const Step* step;
    bool is_first;
    bool is_last;
    int number = 0;  // of its option
    Option option;
    int unit = 0;
    bool waits = false;  // in a buffer, before it
  };
  /// A machine, or below zero a buffer, and one of its units or places.
  using Unit = std::pair<int, int>;

  static constexpr Time kTooLate = 250;

  const Timing* kept(int step) const {
    if (!problem_.past) return nullptr;
    const Timing& timing = problem_.past->plan.operations[step];
    return timing.start < problem_.past->now ? &timing : nullptr;
  }

  template <typename Next>
  void insert_anywhere(Unit unit, int step, Next next) {
    std::vector<int>& order = orders_[unit];
    for (auto position = std::ssize(order); position >= 0; --position) {
      order.insert(order.begin() + position, step);
      next();
      order.erase(order.begin() + position);
      if (position > 0 && steps_[order[position - 1]].job == steps_[step].job) break;
    }
  }

  /// Units that are still empty are alike, unless a past tells them apart.
  template <typename Visitor>
  void for_each_unit(int owner, int count, Visitor visit) {
    for (int unit = 0; unit < count; ++unit) {
      visit(unit);
      if (orders_[{owner, unit}].empty() && (owner < 0 || !problem_.past)) break;
    }
  }

  void place(int index) {
    const bool is_whole = index == std::ssize(steps_);
    const std::optional<Time> value = least_value(index, is_whole);
    if (!value || *value >= best_value_) return;
    if (is_whole) {
      if (Plan found = plan(); !fault_of(problem_, found)) {
        best_ = std::move(found);
        best_value_ = *value;
      }
      return;
    }
    Placed& own = steps_[index];
    for (own.number = 0; own.number < own.step->options(); ++own.number) {
      own.option = own.step->option(own.number);
      for_each_unit(own.option.machine, shop_.machines[own.option.machine].count, [&](int unit) {
        if (kept(index) != nullptr && (kept(index)->option != own.number || kept(index)->unit != unit))
          return;
        own.unit = unit;
        insert_anywhere({own.option.machine, unit}, index, [&] { place_wait(index); });
      });
    }
  }

  void place_wait(int index) {
    Placed& own = steps_[index];
    own.waits = false;
    place(index + 1);
    if (own.is_first) return;
    own.waits = true;
    const Machine& machine = shop_.machines[own.option.machine];
    const int places = machine.store ? shop_.stores[*machine.store].places : machine.buffer;
    if (places == kUnlimited) return place(index + 1);
    const int buffer = machine.store ? -1 - *machine.store - static_cast<int>(shop_.machines.size())
                                     : -1 - own.option.machine;
    for_each_unit(buffer, places, [&](int unit) {
      insert_anywhere({buffer, unit}, index, [&] { place(index + 1); });
    });
  }

  Time gap(int before, int after) const {
    const Placed& own = steps_[after];
    if (before + 1 == after && !own.is_first && !own.waits) return 0;
    const Machine& machine = shop_.machines[own.option.machine];
    const std::string& family = steps_[before].job->family;
    if (family == own.job->family) return machine.clearance;
    for (const Changeover& listed : machine.changeovers)
      if (listed.from == family && listed.to == own.job->family) return machine.clearance + listed.time;
    return machine.clearance + own.option.setup;
  }

  void raise(int point, Time time) {
    has_risen_ |= time > times_[point];
    times_[point] = std::max(times_[point], time);
  }

  void follow_step(int index) {
    const Placed& own = steps_[index];
    const int start = 2 * index;
    raise(start, own.job->release);
    if (problem_.past) {
      const Time now = problem_.past->now;
      raise(start, kept(index) != nullptr ? kept(index)->start : now);
      raise(start + 1, kept(index) != nullptr ? std::min(kept(index)->leave, now) : now);
    }
    raise(start + 1, times_[start] + own.option.duration);
    for (const DownTime& down : shop_.machines[own.option.machine].down)
      if (times_[start + 1] > down.from) raise(start, down.to);
    if (own.is_first) return;
    const Placed& before = steps_[index - 1];
    raise(start, times_[start - 1] + (own.waits && before.option.machine == own.option.machine ? 1 : 0));
    if (!own.waits) raise(start - 1, times_[start]);
    if (before.step->max_wait)
      raise(start - 2, times_[start] - *before.step->max_wait - before.option.duration);
  }

  /// A step that is placed later may shorten a gap, so gaps count only at the end.
  void follow_order(Unit unit, const std::vector<int>& order, bool with_gaps) {
    for (std::size_t position = 0; position < order.size(); ++position) {
      const int step = order[position];
      if (position == 0) {
        if (unit.first >= 0 && with_gaps) raise(2 * step, steps_[step].option.setup);
      } else if (const int before = order[position - 1]; unit.first < 0) {
        raise(2 * step - 1, times_[2 * std::size_t{1} * before]);
      } else {
        raise(2 * step, times_[2 * before + 1] + (with_gaps ? gap(before, step) : 0));
      }
    }
  }

  /// With the first steps placed. Nothing if their orders cannot be kept.
  std::optional<Time> least_value(int placed, bool is_whole) {
    times_.assign(2 * steps_.size(), 0);
    std::size_t passes = 0;
    do {
      has_risen_ = false;
      for (int index = 0; index < placed; ++index) follow_step(index);
      for (const auto& [unit, order] : orders_) follow_order(unit, order, is_whole);
      // Without a cycle, times settle within as many passes as there are points, after each down time.
      if (std::ranges::max(times_) > kTooLate || ++passes > 2 * times_.size() * (1 + down_times_))
        return std::nullopt;
    } while (has_risen_);
    Time value = 0;
    Time end = 0;
    for (int index = 0; index < std::ssize(steps_); ++index) {
      const Job& job = *steps_[index].job;
      if (index < placed) {
        end = plan_of(index).end;
      } else {
        Time shortest = steps_[index].step->duration;
        for (const Option& other : steps_[index].step->alternatives)
          shortest = std::min(shortest, other.duration);
        end = (steps_[index].is_first ? job.release : end) + shortest;
      }
      if (!steps_[index].is_last) continue;
      if (job.deadline && end > *job.deadline) return std::nullopt;
      const Time due = problem_.objective == Objective::flow_time ? job.release : job.due.value_or(end);
      value = problem_.objective == Objective::makespan
                  ? std::max(value, end)
                  : value + static_cast<Time>(job.weight) * std::max<Time>(0, end - due);
    }
    return value;
  }

  Timing plan_of(std::size_t index) const {
    const Placed& own = steps_[index];
    const Time end = times_[2 * index] + own.option.duration;
    return {times_[2 * index], end, own.is_last ? end : times_[2 * index + 1], own.number, own.unit};
  }

  Plan plan() const {
    Plan plan;
    for (std::size_t index = 0; index < steps_.size(); ++index) plan.operations.push_back(plan_of(index));
    return plan;
  }

  const Case& problem_;
  const Shop& shop_;
  std::vector<Placed> steps_;
  std::map<Unit, std::vector<int>> orders_;
  std::vector<Time> times_;
  std::size_t down_times_ = 0;  // that a step can meet
  bool has_risen_ = false;
  std::optional<Plan> best_;
  Time best_value_ = kNoBound;
};

}  // namespace

std::optional<Plan> enumerate_best(const Case& problem) { return RuleEnumeration(problem).best(); }

}  // namespace blockshop::testing

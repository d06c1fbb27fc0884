#include "planner/tabu.hpp"

#include <algorithm>
#include <random>

#include "planner/routing/repair.hpp"

namespace blockshop::planner {
namespace {

constexpr int kNone = Graph::kNone;
constexpr int kLeastTenure = 8;
/// Without a better plan for so many moves, it goes back to the best one.
constexpr std::int64_t kPatience = 60'000;
constexpr int kOtherUnitsTried = 8;
constexpr int kFurthestReinsertion = 24;
constexpr std::size_t kTabuSlots = 1 << 16;

class TabuSearch final : public Method {
 public:
  TabuSearch(const Graph& graph, std::uint64_t seed)
      : graph_(graph), random_(seed), task_of_(graph.choices()) {
    for (int choice = 0; choice < graph.choices(); ++choice) {
      if (graph.choice(choice).is_wait()) continue;
      const int stay = graph.choice(choice).first_stay;
      const int index = task_of_[choice] = static_cast<int>(tasks_.size());
      tasks_.push_back({choice, graph.is_first(stay) ? kNone : index - 1,
                        graph.is_last(stay) ? kNone : index + 1, graph.earliest(graph.start(stay))});
    }
  }

  PlanningSlice advance(const Schedule& incumbent, Effort budget, double /*effort_left*/) override {
    PlanningSlice slice{.effort = 1, .source = "tabu"};
    if (!incumbent.exists()) return {budget, {}, slice.source};
    if (best_orders_.empty()) load(incumbent.orders);
    const Time known = best_;
    for (effort_ = 0; effort_ <= budget;) {
      if (moves_ - improved_at_ > kPatience) {
        load(incumbent.makespan < best_ ? incumbent.orders : orders_of(best_orders_));
        improved_at_ = moves_;
      }
      step();
    }
    slice.effort += effort_;
    if (best_ < known) add_repaired_plan(slice, graph_, orders_of(best_orders_));
    return slice;
  }

 private:
  struct Task {
    int choice;
    int job_before;
    int job_after;
    Time release;
    int stay = kNone;
    int unit = 0;
    int position = 0;
    int unit_before = kNone;
    int unit_after = kNone;
    Time duration = 0;
    Time head = 0;
    Time tail = 0;  // from its start
  };
  struct Reinsertion {
    int task = kNone;
    int stay = kNone;
    int unit = 0;
    int position = 0;  // once it is there
    Time estimate = kNoBound;
  };

  int task_of(int stay) const { return task_of_[graph_.stay(stay).choice]; }
  Time end(int task) const { return task == kNone ? 0 : tasks_[task].head + tasks_[task].duration; }
  Time tail(int task) const { return task == kNone ? 0 : tasks_[task].tail; }
  Time ready(const Task& task) const { return std::max(task.release, end(task.job_before)); }
  Time gap(int before, int after_stay) const {
    return before == kNone ? graph_.stay(after_stay).first_start
                           : graph_.gap(tasks_[before].stay, after_stay);
  }
  Time onward(int stay, int after) const {
    return after == kNone ? 0 : graph_.gap(stay, tasks_[after].stay) + tail(after);
  }

  void load(const Orders& orders) {
    orders_.assign(graph_.units(), {});
    for (int unit = 0; unit < graph_.units(); ++unit) {
      for (const int stay : orders[unit]) {
        if (graph_.choice_of(stay).is_wait()) continue;
        tasks_[task_of(stay)].stay = stay;
        orders_[unit].push_back(stay);
      }
      link(unit);
    }
    time_tasks();
  }

  /// Adds the waits. A job whose next step follows it on the same unit stays there.
  Orders orders_of(Orders orders) const {
    std::vector<int> waits;
    for (const std::vector<int>& order : orders)
      for (std::size_t position = 0; position < order.size(); ++position)
        if (const int stay = order[position];
            !graph_.is_first(stay) && (position == 0 || order[position - 1] != graph_.continued(stay)))
          waits.push_back(graph_.choice(graph_.stay(stay).choice - 1).end_stay - 1);
    orders.back() = std::move(waits);
    return orders;
  }

  void link(int unit) {
    const std::vector<int>& order = orders_[unit];
    for (int position = 0; position < std::ssize(order); ++position) {
      Task& task = tasks_[task_of(order[position])];
      task.unit = unit;
      task.position = position;
      task.duration = graph_.stay(task.stay).duration;
      task.unit_before = position == 0 ? kNone : task_of(order[position - 1]);
      task.unit_after = position + 1 == std::ssize(order) ? kNone : task_of(order[position + 1]);
    }
  }

  /// Returns false if there is a cycle, which only durations of zero can bring about.
  bool time_tasks() {
    order_.clear();
    awaited_.resize(tasks_.size());
    for (int index = 0; index < std::ssize(tasks_); ++index) {
      awaited_[index] =
          (tasks_[index].job_before == kNone ? 0 : 1) + (tasks_[index].unit_before == kNone ? 0 : 1);
      if (awaited_[index] == 0) order_.push_back(index);
    }
    makespan_ = 0;
    for (std::size_t next = 0; next < order_.size(); ++next) {
      Task& task = tasks_[order_[next]];
      task.head = std::max(ready(task), end(task.unit_before) + gap(task.unit_before, task.stay));
      makespan_ = std::max(makespan_, task.head + task.duration);
      for (const int after : {task.job_after, task.unit_after})
        if (after != kNone && --awaited_[after] == 0) order_.push_back(after);
    }
    effort_ += 20 * std::ssize(tasks_);
    if (order_.size() < tasks_.size()) return false;
    for (auto index = order_.rbegin(); index != order_.rend(); ++index) {
      Task& task = tasks_[*index];
      task.tail = task.duration + std::max(tail(task.job_after), onward(task.stay, task.unit_after));
    }
    if (makespan_ >= best_) return true;
    best_ = makespan_;
    best_orders_ = orders_;
    improved_at_ = moves_;
    return true;
  }

  void step() {
    ++moves_;
    chosen_ = fallback_ = {};
    offers_ = 0;
    effort_ += 100;
    find_critical_path();
    for (std::size_t first = 0, last = 0; first < path_.size(); first = ++last) {
      while (last + 1 < path_.size() && tasks_[path_[last]].unit_after == path_[last + 1]) ++last;
      for (std::size_t inner = first; inner <= last; ++inner) {
        try_other_units(path_[inner]);
        if (inner != last) try_shift(path_[inner], path_[last]);
        if (inner != first && last > first + 1) try_shift(path_[inner], path_[first]);
        if (inner == first || inner == last) continue;
        if (inner > first + 1) try_shift(path_[first], path_[inner]);
        if (inner + 1 < last) try_shift(path_[last], path_[inner]);
      }
    }
    const Reinsertion move = chosen_.task == kNone ? fallback_ : chosen_;
    if (move.task == kNone) return;
    const Task& task = tasks_[move.task];
    const Reinsertion back{move.task, task.stay, task.unit, task.position};
    const std::int64_t until = moves_ + kLeastTenure + static_cast<std::int64_t>(random_() % kLeastTenure);
    if (move.unit != task.unit) tabu_until(task.stay, -1 - task.unit) = until;
    for_each_passed(move, [&](int before, int after) { tabu_until(before, after) = until; });
    make(move);
    if (time_tasks()) return;
    make(back);
    time_tasks();
  }

  void find_critical_path() {
    path_.clear();
    int index = kNone;
    int ends = 0;
    for (int other = 0; other < std::ssize(tasks_); ++other)
      if (tasks_[other].job_after == kNone && end(other) == makespan_ && random_() % ++ends == 0)
        index = other;
    while (index != kNone) {
      path_.push_back(index);
      const Task& task = tasks_[index];
      const bool by_job = task.job_before != kNone && end(task.job_before) == task.head;
      const bool by_unit =
          task.unit_before != kNone && end(task.unit_before) + gap(task.unit_before, task.stay) == task.head;
      index = by_job && (!by_unit || random_() % 2 == 0) ? task.job_before
              : by_unit                                  ? task.unit_before
                                                         : kNone;
    }
    std::ranges::reverse(path_);
  }

  /// Calls `visit` with each two stays, in their present order, that the move reverses.
  template <typename Visitor>
  void for_each_passed(const Reinsertion& move, Visitor visit) const {
    const Task& task = tasks_[move.task];
    if (move.unit != task.unit) return;
    for (int position = move.position; position < task.position; ++position)
      visit(orders_[task.unit][position], task.stay);
    for (int position = move.position; position > task.position; --position)
      visit(task.stay, orders_[task.unit][position]);
  }

  /// The task goes just past the other, on their unit.
  void try_shift(int index, int other) {
    const Task& task = tasks_[index];
    const Task& target = tasks_[other];
    const bool is_later = target.position > task.position;
    if (std::abs(target.position - task.position) > kFurthestReinsertion) return;
    if (is_later
            ? task.job_after != kNone && (task.job_after == other || target.tail < tail(task.job_after))
            : task.job_before != kNone && (task.job_before == other || end(other) < end(task.job_before)))
      return;
    const Task& first = is_later ? task : target;
    const Task& last = is_later ? target : task;
    stretch_.clear();
    for (int position = first.position; position <= last.position; ++position)
      stretch_.emplace_back(task_of(orders_[task.unit][position]), 0);
    std::rotate(stretch_.begin(), is_later ? stretch_.begin() + 1 : stretch_.end() - 1, stretch_.end());
    int before = first.unit_before;
    Time time = end(before);
    for (auto& [member, head] : stretch_) {
      head = std::max(ready(tasks_[member]), time + gap(std::exchange(before, member), tasks_[member].stay));
      time = head + tasks_[member].duration;
    }
    int after = last.unit_after;
    Time rest = tail(after);
    Time estimate = 0;
    for (auto member = stretch_.rbegin(); member != stretch_.rend(); after = member++->first) {
      const Task& own = tasks_[member->first];
      rest = own.duration + std::max(tail(own.job_after),
                                     after == kNone ? 0 : rest + graph_.gap(own.stay, tasks_[after].stay));
      estimate = std::max(estimate, member->second + rest);
    }
    effort_ += 20 * std::ssize(stretch_);
    const Reinsertion move{index, task.stay, task.unit, target.position, estimate};
    bool is_tabu = false;
    for_each_passed(move, [&](int earlier, int later) { is_tabu |= tabu_until(later, earlier) > moves_; });
    offer(move, is_tabu);
  }

  // No cycle closes if the task goes after all that may lead to it, and before all that may follow from it.
  void try_other_units(int index) {
    const Task& task = tasks_[index];
    const Choice& choice = graph_.choice(task.choice);
    for (int stay = choice.first_stay; stay < choice.end_stay; ++stay) {
      const Resource& resource = graph_.resource(graph_.stay(stay).machine);
      const auto offset =
          static_cast<int>(resource.units > kOtherUnitsTried ? random_() % resource.units : 0);
      for (int tried = 0; tried < std::min(resource.units, kOtherUnitsTried); ++tried) {
        const int unit = resource.first_unit + (offset + tried) % resource.units;
        if (unit == task.unit) continue;
        const std::vector<int>& order = orders_[unit];
        const auto count = [&](auto holds) {
          return static_cast<int>(
              std::ranges::partition_point(order, [&](int other) { return holds(task_of(other)); }) -
              order.begin());
        };
        const int ended = count([&](int other) { return end(other) <= ready(task); });
        const int urgent = count([&](int other) { return tail(other) > tail(task.job_after); });
        Reinsertion best{index, stay, unit};
        for (int position = std::min(ended, urgent); position <= std::max(ended, urgent); ++position) {
          const int before = position == 0 ? kNone : task_of(order[position - 1]);
          const int after = position == std::ssize(order) ? kNone : task_of(order[position]);
          const Time estimate = std::max(ready(task), end(before) + gap(before, stay)) +
                                graph_.stay(stay).duration +
                                std::max(tail(task.job_after), onward(stay, after));
          if (estimate < best.estimate) best = {index, stay, unit, position, estimate};
          effort_ += 20;
        }
        offer(best, tabu_until(stay, -1 - unit) > moves_);
      }
    }
  }

  void offer(const Reinsertion& move, bool is_tabu) {
    if (random_() % ++offers_ == 0) fallback_ = move;
    if (is_tabu && move.estimate >= best_) return;
    if (move.estimate < chosen_.estimate || (move.estimate == chosen_.estimate && random_() % 2 == 0))
      chosen_ = move;
  }

  void make(const Reinsertion& move) {
    Task& task = tasks_[move.task];
    const int left = task.unit;
    orders_[left].erase(orders_[left].begin() + task.position);
    orders_[move.unit].insert(orders_[move.unit].begin() + move.position, task.stay = move.stay);
    link(left);
    if (move.unit != left) link(move.unit);
  }

  /// Until when it is tabu to put `stay` before `other`. A negative `other` stands for a unit, onto which the
  /// stay may not move. Pairs may share a slot of the hash table, which is harmless.
  std::int64_t& tabu_until(int stay, int other) {
    return tabu_[(static_cast<std::uint32_t>(stay) * 0x9e3779b1U + static_cast<std::uint32_t>(other)) *
                     0x85ebca6bU >>
                 16U];
  }

  const Graph& graph_;
  std::minstd_rand random_;
  std::vector<int> task_of_;  // by choice
  std::vector<Task> tasks_;
  Orders orders_;
  Time makespan_ = 0;
  Orders best_orders_;
  Time best_ = kNoBound;
  std::int64_t moves_ = 0;
  std::int64_t improved_at_ = 0;
  std::vector<std::int64_t> tabu_ = std::vector<std::int64_t>(kTabuSlots);
  Effort effort_ = 0;
  // For the move in hand.
  Reinsertion chosen_;
  Reinsertion fallback_;
  unsigned offers_ = 0;
  std::vector<int> order_;
  std::vector<int> awaited_;
  std::vector<int> path_;
  std::vector<std::pair<int, Time>> stretch_;  // tasks and their new heads
};

}  // namespace

bool suits_tabu_search(const Graph& graph) {
  for (int stay = 0; stay < graph.stays(); ++stay) {
    if (graph.choice_of(stay).is_wait() || graph.is_first(stay)) continue;
    if (graph.resource(graph.stay(stay).machine).store != graph.unlimited_store()) return false;
  }
  return graph.objective() == Objective::makespan && !graph.has_past() &&
         graph.resource(graph.unlimited_store()).units > 0;
}

std::unique_ptr<Method> make_tabu_search(const Graph& graph, std::uint64_t seed) {
  return std::make_unique<TabuSearch>(graph, seed);
}

}  // namespace blockshop::planner

#include "planner/beam/shop.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace blockshop::beam {

Shop::Shop(const Graph& graph, Direction direction)
    : direction_(direction),
      swaps_(graph.swaps()),
      machines_(graph.machines()),
      tick_((graph.total_time() >> 30) + 1),
      task_of_(graph.stays()),
      first_job_(graph.machines() + 1) {
  const bool forwards = direction == Direction::forwards;
  const Time total = std::max<Time>(1, graph.total_time() / tick_);
  time_scale_ = static_cast<float>(graph.stays()) / static_cast<float>(total);

  std::vector<std::tuple<int, Time, int>> jobs;
  for (int job = 0; job < graph.jobs(); ++job) {
    Time work = 0;
    for (int stay = graph.first_stay(job); stay <= graph.last_stay(job); ++stay)
      work += graph.stay(stay).duration / tick_;
    jobs.emplace_back(graph.stay(forwards ? graph.first_stay(job) : graph.last_stay(job)).machine, -work,
                      job);
  }
  std::sort(jobs.begin(), jobs.end());

  const auto add = [&](int machine, Time ticks, Time rest, int stay) {
    const auto scaled = [&](Time time) { return static_cast<float>(time) * time_scale_; };
    tasks_.push_back({machine, static_cast<Ticks>(ticks), scaled(ticks), scaled(rest)});
    stay_of_.push_back(stay);
    job_of_.push_back(this->jobs() - 1);
  };
  add(outside(), 0, 0, Graph::kNone);
  for (const auto& [entrance, negative_work, job] : jobs) {
    ++first_job_[entrance + 1];
    first_task_.push_back(static_cast<int>(tasks_.size()));
    Time rest = -negative_work;
    for (int step = 0; step <= graph.last_stay(job) - graph.first_stay(job); ++step) {
      const int stay = forwards ? graph.first_stay(job) + step : graph.last_stay(job) - step;
      const Time ticks = graph.stay(stay).duration / tick_;
      task_of_[stay] = static_cast<int>(tasks_.size());
      add(graph.stay(stay).machine, ticks, rest, stay);
      rest -= ticks;
    }
    for (int pad = 0; pad < kLookahead; ++pad) add(outside(), 0, 0, Graph::kNone);
  }
  std::partial_sum(first_job_.begin(), first_job_.end(), first_job_.begin());
  traits_ = measure_traits();
}

Traits Shop::measure_traits() const {
  struct Sums {
    double stays = 0;
    double places = 0;  // from -1 at the start of a route to 1 at its end
    double load = 0;
  };
  std::vector<Sums> sums(machines_);
  double squares = 0;
  for (const int first : first_task_) {
    int length = 1;
    while (!is_last(first + length - 1)) ++length;
    for (int step = 0; step < length; ++step) {
      const Task& task = tasks_[first + step];
      sums[task.machine].stays += 1;
      sums[task.machine].places += (2.0 * step + 1) / length - 1;
      sums[task.machine].load += task.scaled;
      squares += (task.scaled - 1) * (task.scaled - 1);
    }
  }
  double flow = 0;
  double most = 0;
  for (const Sums& machine : sums) {
    flow += 3 * machine.places * machine.places / machine.stays;
    most = std::max(most, machine.load);
  }
  const double count = stays();
  return {static_cast<float>(count / jobs()), static_cast<float>(flow / count),
          static_cast<float>(std::sqrt(squares / count)), static_cast<float>(most * machines_ / count)};
}

Orders Shop::orders_of(const std::vector<int>& tasks) const {
  Orders orders(machines_);
  for (const int task : tasks) orders[tasks_[task].machine].push_back(stay_of_[task]);
  if (direction_ == Direction::backwards)
    for (auto& order : orders) std::reverse(order.begin(), order.end());
  return orders;
}

Orders Shop::tasks_of(const Orders& orders) const {
  Orders tasks = orders;
  for (auto& order : tasks) {
    for (int& stay : order) stay = task_of_[stay];
    if (direction_ == Direction::backwards) std::reverse(order.begin(), order.end());
  }
  return tasks;
}

}  // namespace blockshop::beam

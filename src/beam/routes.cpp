#include "beam/routes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace blockshop::beam {

Routes::Routes(const Graph& graph, Direction direction)
    : direction_(direction),
      swaps_(graph.swaps()),
      machines_(graph.machines()),
      tick_((graph.total_time() >> 30) + 1),
      leg_of_(graph.stays()),
      first_job_(graph.machines() + 1) {
  const bool forwards = direction == Direction::forwards;
  const Time total = std::max<Time>(1, graph.total_time() / tick_);
  beats_per_tick_ = static_cast<float>(graph.stays()) / static_cast<float>(total);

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
    const auto beats = [&](Time time) { return static_cast<float>(time) * beats_per_tick_; };
    legs_.push_back({machine, static_cast<Ticks>(ticks), beats(ticks), beats(rest)});
    stay_of_.push_back(stay);
    job_of_.push_back(this->jobs() - 1);
  };
  add(outside(), 0, 0, Graph::kNone);
  for (const auto& [entrance, negative_work, job] : jobs) {
    ++first_job_[entrance + 1];
    first_leg_.push_back(static_cast<int>(legs_.size()));
    Time rest = -negative_work;
    for (int step = 0; step <= graph.last_stay(job) - graph.first_stay(job); ++step) {
      const int stay = forwards ? graph.first_stay(job) + step : graph.last_stay(job) - step;
      const Time ticks = graph.stay(stay).duration / tick_;
      leg_of_[stay] = static_cast<int>(legs_.size());
      add(graph.stay(stay).machine, ticks, rest, stay);
      rest -= ticks;
    }
    for (int pad = 0; pad < kLookahead; ++pad) add(outside(), 0, 0, Graph::kNone);
  }
  std::partial_sum(first_job_.begin(), first_job_.end(), first_job_.begin());
  traits_ = measure_traits();
}

Traits Routes::measure_traits() const {
  struct Sums {
    double stays = 0;
    double places = 0;  // from -1 at the start of a route to 1 at its end
    double load = 0;
  };
  std::vector<Sums> sums(machines_);
  double squares = 0;
  for (const int first : first_leg_) {
    int length = 1;
    while (!is_last(first + length - 1)) ++length;
    for (int step = 0; step < length; ++step) {
      const Leg& leg = legs_[first + step];
      sums[leg.machine].stays += 1;
      sums[leg.machine].places += (2.0 * step + 1) / length - 1;
      sums[leg.machine].load += leg.beats;
      squares += (leg.beats - 1) * (leg.beats - 1);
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

Orders Routes::orders_of(const std::vector<int>& legs) const {
  Orders orders(machines_);
  for (const int leg : legs) orders[legs_[leg].machine].push_back(stay_of_[leg]);
  if (direction_ == Direction::backwards)
    for (auto& order : orders) std::reverse(order.begin(), order.end());
  return orders;
}

Orders Routes::legs_of(const Orders& orders) const {
  Orders legs = orders;
  for (auto& order : legs) {
    for (int& stay : order) stay = leg_of_[stay];
    if (direction_ == Direction::backwards) std::reverse(order.begin(), order.end());
  }
  return legs;
}

}  // namespace blockshop::beam

#include "planner/beam/shop_view.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "model/graph/equal_jobs.hpp"

namespace blockshop::beam {

ShopView::ShopView(const Graph& graph, Direction direction)
    : direction_(direction),
      swaps_(graph.swaps()),
      machines_(graph.machines()),
      tick_((graph.total_time() >> 30) + 1),
      visit_of_(graph.stays()),
      first_job_(graph.machines() + 1) {
  const bool forwards = direction == Direction::forwards;
  const Time total = std::max<Time>(1, graph.total_time() / tick_);
  time_scale_ = static_cast<float>(graph.stays()) / static_cast<float>(total);

  std::vector<std::tuple<int, Time, int, int>> jobs;
  const std::vector<int> first_equal = first_equal_jobs(graph);
  for (int job = 0; job < graph.jobs(); ++job) {
    Time work = 0;
    for (int stay = graph.first_stay(job); stay <= graph.last_stay(job); ++stay)
      work += graph.stay(stay).duration / tick_;
    jobs.emplace_back(graph.stay(forwards ? graph.first_stay(job) : graph.last_stay(job)).machine, -work,
                      first_equal[job], job);
  }
  std::sort(jobs.begin(), jobs.end());

  const auto add = [&](int machine, Time ticks, Time rest, int stay) {
    const auto scaled = [&](Time time) { return static_cast<float>(time) * time_scale_; };
    visits_.push_back({machine, static_cast<Ticks>(ticks), scaled(ticks), scaled(rest)});
    stay_of_.push_back(stay);
    job_of_.push_back(this->jobs() - 1);
  };
  add(outside(), 0, 0, Graph::kNone);
  for (const auto& [entrance, negative_work, equal, job] : jobs) {
    ++first_job_[entrance + 1];
    first_visit_.push_back(static_cast<int>(visits_.size()));
    Time rest = -negative_work;
    for (int step = 0; step <= graph.last_stay(job) - graph.first_stay(job); ++step) {
      const int stay = forwards ? graph.first_stay(job) + step : graph.last_stay(job) - step;
      const Time ticks = graph.stay(stay).duration / tick_;
      visit_of_[stay] = static_cast<int>(visits_.size());
      add(graph.stay(stay).machine, ticks, rest, stay);
      rest -= ticks;
    }
    for (int pad = 0; pad < kLookahead; ++pad) add(outside(), 0, 0, Graph::kNone);
  }
  std::partial_sum(first_job_.begin(), first_job_.end(), first_job_.begin());
  next_unequal_.resize(jobs.size(), graph.jobs());
  for (int job = graph.jobs() - 2; job >= 0; --job)
    next_unequal_[job] =
        std::get<2>(jobs[job]) == std::get<2>(jobs[job + 1]) ? next_unequal_[job + 1] : job + 1;
  traits_ = measure_traits(graph);
}

Orders ShopView::orders_of(const std::vector<int>& visits) const {
  Orders orders(machines_);
  for (const int visit : visits) orders[visits_[visit].machine].push_back(stay_of_[visit]);
  if (direction_ == Direction::backwards)
    for (auto& order : orders) std::reverse(order.begin(), order.end());
  return orders;
}

Orders ShopView::visits_of(const Orders& orders) const {
  Orders visits = orders;
  for (auto& order : visits) {
    for (int& stay : order) stay = visit_of_[stay];
    if (direction_ == Direction::backwards) std::reverse(order.begin(), order.end());
  }
  return visits;
}

}  // namespace blockshop::beam

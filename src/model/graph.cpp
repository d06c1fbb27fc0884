#include "model/graph.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace blockshop {

// `numbers` has, for each machine of the route that has been met, its number here plus one.
template <typename Route, typename Numbers>
void Graph::add_job(const Route& route, Numbers& numbers) {
  const int job = static_cast<int>(first_stay_.size());
  first_stay_.push_back(stays());
  int previous = kNone;
  for (const auto& step : route) {
    if (numbers[step.machine] == 0) {
      stays_on_.emplace_back();
      numbers[step.machine] = machines();
    }
    const int machine = numbers[step.machine] - 1;
    if (machine != previous) {
      starting_at_.push_back(stays());
      stays_.push_back({job, machine, static_cast<int>(stays_on_[machine].size()), 0});
      stays_on_[machine].push_back(stays() - 1);
    }
    stays_.back().duration += step.duration;
    previous = machine;
  }
  starting_at_.push_back(kNone);
}

void Graph::add_up() {
  first_stay_.push_back(stays());
  for (const Stay& stay : stays_) total_time_ += stay.duration;
  for (const auto& visitors : stays_on_) arcs_ += std::ssize(visitors) * std::ssize(visitors);
}

Graph::Graph(const Instance& instance, Swaps swaps) : swaps_(swaps == Swaps::allowed) {
  std::vector<int> numbers(instance.machines().size());
  for (const Job& job : instance.jobs()) add_job(job.steps, numbers);
  for (const Stay& stay : stays_) unit_ = std::gcd(unit_, stay.duration);
  unit_ = std::max<Time>(unit_, 1);
  for (Stay& stay : stays_) stay.duration /= unit_;
  add_up();
}

Graph::Graph(const Graph& whole, std::span<const int> jobs) : swaps_(whole.swaps_), unit_(whole.unit_) {
  std::unordered_map<int, int> numbers;
  for (const int job : jobs) add_job(whole.route(job), numbers);
  add_up();
}

}  // namespace blockshop

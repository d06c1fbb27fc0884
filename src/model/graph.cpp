#include "model/graph.hpp"

#include <algorithm>
#include <numeric>

namespace blockshop {

Graph::Graph(const Instance& instance, Swaps swaps) : swaps_(swaps == Swaps::allowed) {
  std::vector<int> renumbered(instance.machines().size(), kNone);
  for (const Job& job : instance.jobs()) {
    const int index = static_cast<int>(first_stay_.size());
    first_stay_.push_back(stays());
    int previous = kNone;
    for (const Step& step : job.steps) {
      int& machine = renumbered[step.machine];
      if (machine == kNone) {
        machine = machines();
        stays_on_.emplace_back();
      }
      if (machine != previous) {
        starting_at_.push_back(stays());
        stays_.push_back({index, machine, static_cast<int>(stays_on_[machine].size()), 0});
        stays_on_[machine].push_back(stays() - 1);
      }
      stays_.back().duration += step.duration;
      previous = machine;
    }
    starting_at_.push_back(kNone);
  }
  first_stay_.push_back(stays());

  for (const Stay& stay : stays_) unit_ = std::gcd(unit_, stay.duration);
  unit_ = std::max<Time>(unit_, 1);
  for (Stay& stay : stays_) {
    stay.duration /= unit_;
    total_time_ += stay.duration;
  }
  for (const auto& visitors : stays_on_) arcs_ += std::ssize(visitors) * std::ssize(visitors);
}

}  // namespace blockshop

#include "model/graph/graph.hpp"

#include <algorithm>

namespace blockshop {

int Graph::stay_on(int choice, int machine) const {
  for (int stay = choices_[choice].first_stay; stay < choices_[choice].end_stay; ++stay)
    if (stays_[stay].machine == machine) return stay;
  return kNone;
}

int Graph::continued(int stay) const {
  if (is_first(stay) || choice_of(stay).is_wait()) return kNone;
  const int before = stays_[stay].choice - 1;
  return stay_on(choices_[before].is_wait() ? before - 1 : before, stays_[stay].machine);
}

std::span<const std::pair<int, Time>> Graph::changeovers_before(int stay) const {
  if (stays_[stay].changeovers == kNone) return {};
  return changeovers_[stays_[stay].changeovers];
}

Time Graph::listed_gap(int before, int after) const {
  const Stay& next = stays_[after];
  const Time clearance = resources_[next.machine].clearance;
  const int from = families_[stays_[before].job];
  if (from == families_[next.job]) return clearance;
  const auto listed = changeovers_before(after);
  const auto found = std::ranges::lower_bound(listed, from, {}, &std::pair<int, Time>::first);
  return clearance + (found != listed.end() && found->first == from ? found->second : next.setup);
}

}  // namespace blockshop

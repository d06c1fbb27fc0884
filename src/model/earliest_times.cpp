#include "model/earliest_times.hpp"

#include "support/components.hpp"

namespace blockshop {

std::optional<std::vector<Time>> earliest_times(const Graph& graph, const std::vector<int>& first_wait,
                                                const std::vector<int>& waits) {
  const auto next_wait = [&](int event, int& cursor) {
    return first_wait[event] + cursor < first_wait[event + 1] ? waits[first_wait[event] + cursor++]
                                                              : Graph::kNone;
  };
  // The events of a component wait for each other: they are a ring, and happen at one instant.
  constexpr Time kUntimed = -1;
  std::vector<Time> times(graph.events(), kUntimed);
  const bool feasible = visit_components(graph.events(), next_wait, [&](std::span<const int> ring) {
    if (ring.size() > 1 && !graph.swaps()) return false;
    Time time = 0;
    for (const int event : ring) {
      if (const int stay = graph.leaving_at(event); stay != Graph::kNone) {
        if (times[event - 1] == kUntimed && graph.stay(stay).duration > 0) return false;
        time = std::max(time, times[event - 1] + graph.stay(stay).duration);
      }
      for (int wait = first_wait[event]; wait < first_wait[event + 1]; ++wait)
        time = std::max(time, times[waits[wait]]);
    }
    for (const int event : ring) times[event] = time;
    return true;
  });
  if (!feasible) return std::nullopt;
  return times;
}

}  // namespace blockshop

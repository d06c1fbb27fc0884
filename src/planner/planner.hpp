#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "model/timing/schedule.hpp"
#include "planner/first_plan.hpp"
#include "support/effort.hpp"

namespace blockshop {

struct PlanningSlice {
  Effort effort = 0;             ///< Always positive.
  std::optional<Schedule> best;  ///< Only if it is better than the incumbent.
  std::string_view source;       ///< One word for the progress table, with static storage.
  /// While there is no incumbent: a plan that misses its deadlines by less than the planner's earlier ones.
  std::optional<LateOrders> late;
  /// What a method's late plan is worth when methods are compared: its value, plus the most by which it
  /// misses a deadline. A method whose late plans get shorter may yet meet all deadlines.
  Time late_value = kNoBound;
};

/// One thread's endless search for better plans. It proves nothing.
class Planner {
 public:
  virtual ~Planner() = default;

  /// Works for a few milliseconds, and never for more than about a tenth of a second.
  ///
  /// `seconds_left` is the wall time until the run ends, or infinity. A planner looks at the clock only if it
  /// is finite, so that a run without a time limit repeats exactly. Other work shares the thread.
  virtual PlanningSlice advance(const Schedule& incumbent, double seconds_left) = 0;
};

inline constexpr std::size_t kDefaultBeamBytes = std::size_t{200} << 20;

/// `index` counts the planners of all threads and ranks, which all search differently. Cheap: the work
/// starts in advance(). The graph must outlive the planner.
std::unique_ptr<Planner> make_planner(const Graph& graph, std::uint64_t seed, int index,
                                      std::size_t beam_bytes = kDefaultBeamBytes);

}  // namespace blockshop

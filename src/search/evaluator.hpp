#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <random>
#include <vector>

#include "model/graph/subtree.hpp"
#include "model/timing/schedule.hpp"
#include "support/effort.hpp"

namespace blockshop {

/// What one call of Evaluator::explore did.
struct Slice {
  std::uint64_t nodes = 0;
  Effort effort = 0;
  std::optional<Schedule> best;  ///< The best plan met, if it is below the bound.
};

/// A pool of open nodes and a way to bound them: one at a time, on vector lanes, or on a GPU.
///
/// One thread uses it at a time. A method that throws MachineError leaves it unusable. The caller then gives
/// the last open(), and what it added since, to another evaluator.
class Evaluator {
 public:
  virtual ~Evaluator() = default;

  /// The last one added is explored first.
  virtual void add(const Subtree& subtree) = 0;

  /// Looks for plans of a value below `bound`, for a few milliseconds, and bounds at most `max_nodes` nodes,
  /// which is positive. The bound is at most the highest bound that the evaluator was made for, and may rise
  /// only while the pool is empty. A plan that it finds lowers the bound at once.
  virtual Slice explore(Time bound, std::uint64_t max_nodes) = 0;

  /// Gives away some of the shallowest open subtrees, but never the last one.
  virtual std::vector<Subtree> split() = 0;

  /// The open subtrees. If they would hold more than kMaxListedDecisions, ancestors stand in for the deepest.
  virtual std::vector<Subtree> open() = 0;

  virtual bool empty() const = 0;
  virtual void clear() = 0;
};

struct SizeEstimate {
  double nodes = 0;  ///< Infinite if the pool is out of any machine's reach.
  Effort effort = 0;
};

class EstimatingEvaluator : public Evaluator {
 public:
  /// Estimates the nodes that the pool still holds, by one sampled dive, and leaves the pool as it is. Single
  /// dives are rough, so take the mean of many.
  virtual SizeEstimate estimate(Time bound, std::mt19937_64& random) = 0;
};

inline constexpr Effort kSliceEffort = kMillisecond;
inline constexpr std::size_t kDefaultPoolBytes = std::size_t{128} << 20;
inline constexpr std::size_t kMaxListedDecisions = 1 << 22;

/// A selection is dense, so larger graphs get plans and a root bound but no tree.
inline constexpr std::int64_t kMaxTreeArcs = 1'000'000;

inline bool has_tree(const Graph& graph) { return graph.arcs() <= kMaxTreeArcs; }

}  // namespace blockshop

#pragma once

#include <optional>

#include "blockshop/solve.hpp"

namespace blockshop {

/// What is known of a plan beside its times. A CSV plan says none of it.
struct PlanFacts {
  std::optional<Objective> objective;
  std::optional<Swaps> swaps;
  std::optional<Time> lower_bound;  ///< A bound on the objective's value.

  bool operator==(const PlanFacts&) const = default;
};

inline PlanFacts facts_of(const Result& result) {
  return {result.objective, result.swaps, result.lower_bound};
}

/// The share of the value that a better plan could save at most.
inline double gap_share(Time value, Time lower_bound) {
  return value > lower_bound && value > 0
             ? static_cast<double>(value - lower_bound) / static_cast<double>(value)
             : 0;
}

}  // namespace blockshop

#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "blockshop/instance.hpp"

namespace blockshop {

struct Timing {
  /// As all three times, in a plan to replan from: that plan does not have this step.
  static constexpr Time kUnplanned = std::numeric_limits<Time>::max();

  Time start = 0;
  Time end = 0;    ///< Processing is over.
  Time leave = 0;  ///< The machine is free again. Until its next start the job is in a buffer.
  int option = 0;  ///< For Step::option(). Negative if the plan names a machine that the step cannot run on.
  int unit = 0;

  bool operator==(const Timing&) const = default;
};

// Structured bindings take a timing as [start, end, leave].
template <std::size_t kIndex, typename T>
requires std::is_same_v<std::remove_cvref_t<T>, Timing>
constexpr auto&& get(T&& timing) {
  if constexpr (kIndex == 0) {
    return std::forward<T>(timing).start;
  } else if constexpr (kIndex == 1) {
    return std::forward<T>(timing).end;
  } else {
    return std::forward<T>(timing).leave;
  }
}

struct Plan {
  std::vector<Timing> operations;  ///< Job by job, step by step, in the instance's order.
  /// Empty, or by operation: the order in which steps that start at one instant do so. It spares verify() a
  /// search, so solve() gives it where a job passes a machine in no time, and swaps are forbidden or that
  /// machine has set-ups.
  std::vector<int> turns;

  Time makespan() const;
  bool operator==(const Plan&) const = default;
};

/// Whether jobs that wait for each other's machines in a ring may all move at once.
enum class Swaps { allowed, forbidden };

/// The first violation in words, or nothing if the plan is valid. Throws InputError if that cannot be
/// decided, which takes a plan without `turns` in which very many jobs pass machines at one instant.
std::optional<std::string> verify(const Instance& instance, const Plan& plan, Swaps swaps = Swaps::allowed);

/// What is minimised: the last end, the sum of weight * max(0, end - due), or that of weight * (end -
/// release).
enum class Objective { makespan, tardiness, flow_time };

/// A value counts 10^-value_decimals() of the user's unit. Only fractional weights make that less than a
/// tick.
int value_decimals(const Instance& instance, Objective objective);

/// Of a valid plan. Throws InputError if the sum is past the limit.
Time value_of(const Instance& instance, const Plan& plan, Objective objective);

}  // namespace blockshop

template <>
struct std::tuple_size<blockshop::Timing> : std::integral_constant<std::size_t, 3> {};
template <std::size_t kIndex>
struct std::tuple_element<kIndex, blockshop::Timing> : std::type_identity<blockshop::Time> {};

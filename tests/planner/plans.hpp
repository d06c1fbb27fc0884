#pragma once

#include <gtest/gtest.h>

#include <random>

#include "helpers/shops.hpp"
#include "planner/beam/beam.hpp"

namespace blockshop::testing {

/// Small and middling shops in turn. One in five has times that need 64 bits.
inline Instance varied_shop(std::mt19937_64& random, int round) {
  const Time longest = round % 5 == 0 ? 1'000'000'000'000'000 : 20;
  return random_shop(random, round % 2 == 0 ? Shape{4, 4, 4, longest} : Shape{12, 7, 9, longest});
}

/// Asks the checker, which shares no code with the planners.
inline ::testing::AssertionResult is_valid(const Instance& instance, const Graph& graph,
                                           const Schedule& schedule) {
  const Plan plan = to_plan(instance, graph, schedule);
  if (const auto fault = verify(instance, plan, graph.swaps() ? Swaps::allowed : Swaps::forbidden))
    return ::testing::AssertionFailure() << *fault << " in " << describe(instance);
  if (plan.makespan() != schedule.makespan * graph.clock().step)
    return ::testing::AssertionFailure() << "wrong makespan in " << describe(instance);
  return ::testing::AssertionSuccess();
}

/// Nothing if the beam gave up. Throws if its orders deadlock.
inline std::optional<Schedule> run_out(const Graph& graph, beam::Beam& beam, Effort slice = kSecond) {
  while (!beam.done()) beam.advance(slice);
  auto orders = beam.orders();
  if (!orders) return std::nullopt;
  Schedule schedule = make_schedule(graph, std::move(*orders)).value();
  return schedule;
}

}  // namespace blockshop::testing

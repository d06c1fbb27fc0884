#pragma once

#include <array>
#include <random>
#include <span>

#include "model/graph.hpp"

namespace blockshop::dispatch {

/// The terms of a score. Times count in mean durations.
enum Term {
  kWindow,  ///< How much later than the soonest a move may be.
  // A machine's expected end.
  kWorkLeft,
  kStarving,
  kStarvingDespiteEntries,
  kLoadPower,  ///< In the mean over machines, one counts by this power of its load.
  kLatestMachine,
  kLatestSoftness,
  // The jobs in the shop.
  kBlocked,
  kQueued,
  kBlockedNext,
  kHeadOn,
  kInside,
  kStored,
  kOutside,
  kNearLimit,
  kLimitMargin,
  kExcess,
  kNow,
  // A job's expected end.
  kRest,
  kRestSquared,
  kOwnQueue,
  kOwnBlockedNext,
  kEntryDelay,
  kWorkAhead,
  kDueFirst,  ///< How far the order in which jobs are expected to enter follows their due dates.
  kLateSoftness,
  kLongJob,
  kLongJobMargin,
  // The machines' part in a sum.
  kMachinesByJobsLeft,
  kMachines,
  kTerms
};

using Weights = std::array<float, kTerms>;

/// What a shop may have. Each trait takes the weights a step away from a plausible guess.
enum Trait { kMakespan, kSum, kFlowTime, kGaps, kLimits, kDownTimes, kUnits, kOptions, kBuffers, kNoSwaps, kTraits };

using Table = std::array<Weights, kTraits>;

std::vector<Trait> traits_of(const Graph& graph);

/// What bench/tuning/dispatch.cpp found on generated shops.
const Table& trained_table();

Weights weights_for(const Graph& graph, const Table& table = trained_table());

/// Weights as a step away from others, where a step of 1 in a term is a plausible change.
Weights shifted(const Weights& weights, const Weights& step);

Weights random_step(float spread, std::mt19937_64& random);

/// One generation of an evolution strategy (Rechenberg 1973): the mean of the better half of the steps, by rank.
Weights best_step(std::span<std::pair<double, Weights>> results);

}  // namespace blockshop::dispatch

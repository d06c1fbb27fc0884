// The inputs of the plain beam's network. The trained weights depend on their order and meaning, so a change
// to either needs a new training. Most inputs are clamped and scaled to lie near 1, where they are computed.
#pragma once

#include "planner/beam/network.hpp"

namespace blockshop::beam {

/// A job in the shop, as Features expects it to go on. A job's rival is the job that wants the same machine
/// at the nearest time.
namespace job_input {
enum {
  // Each of these six begins a row, with one input for each of the job's next kLookahead visits.
  kDuration = 0,
  kBlockedTime = kLookahead,
  kWaitForRival = 2 * kLookahead,  ///< If the rival goes first.
  kRivalsWait = 3 * kLookahead,    ///< If this job goes first.
  kClash = 4 * kLookahead,         ///< The shorter of those two waits.
  kHeadOn = 5 * kLookahead,  ///< The clash, if the rival goes on to the machine that this job comes from.

  kNextStart = 6 * kLookahead,
  kWasPassedOver,
  kEndShare,  ///< The job's earliest end, as a share of the time that the shop still needs.
  kEndAfterLongestJob,
  kWorkLeft,
  kEndAfterFullestMachine,
  kTimeUntilDone,  ///< On the machine that the job holds.
  kJobsWaitingBehind,
  kCount
};
}  // namespace job_input

/// A move begins with the inputs of its job. The machine is the one that the job goes to.
namespace move_input {
enum {
  kDelayAfterSoonestMove = job_input::kCount,
  kMachineIdleTime,
  kRankInTime,
  kIsEntry,
  kClosesRing,
  kChainLength,  ///< The number of jobs that the job will wait behind.
  kMachineQueue,
  kJobsPerMachine,  ///< Counting the jobs in the shop.
  kMachineGap,
  kMachineWaiting,
  kMachineLoadShare,
  kExtraLength,  ///< Of an entering job, beyond the mean.
  kCount
};
}  // namespace move_input

/// A machine's load is its work that has not started. Its queue is the jobs that have yet to enter the shop
/// on it.
namespace machine_input {
enum {
  kGap,        ///< The idle time until the first expected visit.
  kWaiting,    ///< The number of jobs that want the machine next.
  kLoadShare,  ///< The end of its load, as a share of the fullest machine's.
  kEndAfterFullestMachine,
  kFreeAt,
  kIsHeld,
  kFirstVisitLength,
  kGapBetweenVisits,
  kDemand,  ///< The number of expected visits, of which later ones count less.
  kCanEnter,
  kGapForEntry,
  kQueue,
  kLoad,
  kLongestQueuedShare,  ///< The longest job of the queue, as a share of the time that the shop still needs.
  kQueuedEndAfterLongestJob,
  kTimeLostByLoadShare,
  kCount
};
}  // namespace machine_input

/// Totals over a state, which enter its score linearly.
namespace term {
enum {
  kWork,    ///< That has not started.
  kBusy,    ///< The time until the machines are free.
  kIdle,    ///< The machines' gaps.
  kClash,   ///< The jobs' clashes, of which later ones count less.
  kPassed,  ///< The number of jobs that were passed over.
  kQueued,  ///< The number of jobs that have not entered.
  kQueuedSquares,
  kSquares,  ///< Of the times that the jobs still need.
  // Soft maxima of the jobs' needs and of the machines' loads: their 4-norms and 16-norms.
  kNeed4,
  kNeed16,
  kLoad4,
  kLoad16,
  kCount
};
}  // namespace term

/// The kind of shop, from its Traits, and how far the search has come.
namespace stage_input {
enum {
  kOne,
  kMachines,
  kJobLength,
  kFewJobsLeft,
  kFewVisitsLeft,
  kLastVisits,
  kFirstVisits,
  kFlow,
  kDurationSpread,
  kImbalance,
  kSameWay,
  kHeadOn,
  kHub,
  kRevisits,
  kCount
};
}  // namespace stage_input

static_assert(job_input::kCount == kJobInputs && move_input::kCount == kMoveInputs &&
              machine_input::kCount == kMachineInputs && term::kCount <= kTerms &&
              stage_input::kCount == kStageInputs);

}  // namespace blockshop::beam

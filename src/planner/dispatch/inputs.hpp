// The inputs of the network of the beam for rules. The trained weights depend on their order and meaning, so
// a change to either needs a new training. Most inputs are clamped and scaled to lie near 1, where they are
// computed.
#pragma once

#include "planner/beam/network.hpp"

namespace blockshop::dispatch {

/// How many steps of each job the forecast looks ahead.
inline constexpr int kLookahead = 3;

/// One of a job's next visits. The job's rival is the job that wants the same machine at the nearest time.
namespace visit_input {
enum {
  kDuration,
  kWaitAfter,     ///< Negative if the job can spend it in a store.
  kWaitForRival,  ///< If the rival goes first.
  kRivalsWait,    ///< If this job goes first.
  kClash,         ///< The shorter of those two waits.
  kHeadOn,        ///< The clash, if the rival goes on to the machine that this job comes from.
  kCount
};
}  // namespace visit_input

/// A job begins with the inputs of its next kLookahead visits. The next machine is that of the first.
namespace job_input {
enum {
  kNextStart = kLookahead * visit_input::kCount,
  kTimeUntilDone,
  kWasPassedOver,
  kBlocksMachine,  ///< Less if the job could leave for a store, and negative if it takes a place in one.
  kOpposingJobs,   ///< On the machine after the next, and bound for the next.
  kSetup,
  kNearPresentLimit,  ///< A limit on the job's wait, or a down time of the machine that it holds.
  kNearNextLimit,     ///< The same on the next machine.
  kUrgency,
  kSlack,
  kCostOfDelay,  ///< For the makespan: the job's end less that of the longest job.
  kWorkLeft,
  kNextLoadShare,
  kJobsWaitingBehind,
  kCount
};
}  // namespace job_input

/// An action begins with the inputs of the job of its first move. The machine is the one that this job goes
/// to.
namespace action_input {
enum {
  kTime = job_input::kCount,
  kDelayAfterSoonestAction,
  kUnitIdleTime,
  kIsEntry,
  kFurtherMoves,  ///< In a ring.
  kPushesIntoStore,
  kExtraDuration,  ///< Of the option, beyond the step's shortest.
  kMachineWaiting,
  kCostToRival,
  kGainOfEntry,  ///< For the makespan: the length of an entering job.
  kCrowdingAtEntry,
  kTimeToSecondUnit,  ///< Until another unit of the machine is free.
  kCount
};
}  // namespace action_input

/// A machine's load is the work for each of its units that has not started.
namespace machine_input {
enum {
  kGap,        ///< The idle time until the first expected visit.
  kWaiting,    ///< The number of jobs that want the machine next, for each unit.
  kLoadShare,  ///< The end of its load, as a share of the fullest machine's.
  kEndAfterFullestMachine,
  kFreeAt,
  kHeldShare,
  kOtherUnitsLag,  ///< How much later than the first unit the mean unit is free.
  kGapBetweenVisits,
  kDemand,  ///< The number of expected visits, of which later ones count less.
  kGapForEntry,
  kEntries,  ///< The number of released jobs that could enter the shop here.
  kLoad,
  kUnits,
  kRoomInStore,
  kNearDownTime,
  kTimeLostByLoadShare,
  kCount
};
}  // namespace machine_input

/// Totals over a state, which enter its score linearly.
namespace term {
enum {
  kWork,     ///< That has not started.
  kBusy,     ///< The time until the units are free.
  kIdle,     ///< The machines' gaps.
  kClash,    ///< The jobs' clashes, of which later ones count less.
  kPassed,   ///< The number of jobs that were passed over.
  kOutside,  ///< The number of jobs that have not entered.
  // Soft maxima of the machines' loads: their 4-norm and 16-norm.
  kLoad4,
  kLoad16,
  kExcess,  ///< By how much the jobs are expected to pass their limits.
  kNow,
  kLostAtBottlenecks,
  kSquares,     ///< Of the times that the jobs still need.
  kFirstGuess,  ///< For a sum, this and the next three terms are guesses at it.
  // For the makespan, soft maxima of the jobs' needs stand there instead.
  kNeed4 = kFirstGuess,
  kNeed16
};
}  // namespace term

/// The kind of shop, how much it uses each rule, and how far the search has come.
namespace stage_input {
enum {
  kOne,
  kSize,
  kFewJobsLeft,
  kFewStepsLeft,
  kLastSteps,
  kFlow,
  kGaps,
  kLimits,
  kDownTimes,
  kUnits,
  kOptions,
  kBuffers,
  kNoSwaps,
  kPressure,  ///< For the makespan, how uneven the loads are. For a sum, how many jobs will be late.
  kCount
};
}  // namespace stage_input

static_assert(job_input::kCount == beam::kJobInputs && action_input::kCount == beam::kMoveInputs &&
              machine_input::kCount == beam::kMachineInputs && stage_input::kCount == beam::kStageInputs);

}  // namespace blockshop::dispatch

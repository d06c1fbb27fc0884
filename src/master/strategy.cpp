#include "master/strategy.hpp"

#include <algorithm>
#include <cmath>

namespace blockshop {
namespace {

// Shares of the time for planning.
constexpr double kMostly = 0.96;
constexpr double kBesideEarlyTrials = 0.55;
constexpr double kBesideLateTrials = 0.9;
constexpr double kBesideDoubtfulProof = 0.6;
constexpr double kBesideLongProof = 0.1;
constexpr double kBesideProof = 0.01;

/// Small, since a poor plan makes the estimate large, and so earns more planning.
constexpr double kPlanningPerProof = 0.015;
constexpr double kLongestPlanningSpell = 30;
constexpr double kEarlyTrialCoreSeconds = 12;

/// A run without an end attempts proofs of up to a month.
constexpr double kPatience = 30 * 24 * 3600;
constexpr double kLongProof = 1000;

constexpr double kTrialGrowth = 3;
constexpr double kTrivialTrial = 0.003;
constexpr double kFirstRestart = 0.05;

/// A long proof would leave the lower bound at the root's for hours, so trials run beside the first planning.
double reach(const RunSummary& run) {
  if (std::isfinite(run.seconds_left)) return run.seconds_left;
  return run.planned < kLongestPlanningSpell ? kLongProof : kPatience;
}

double share_beside_proof(const RunSummary& run, double needs) {
  const double deserved = kPlanningPerProof * (run.searched + needs);
  if (run.planned < std::min(deserved, kLongestPlanningSpell)) return kMostly;
  if (needs > 1.5 * run.seconds_left) return kBesideDoubtfulProof;
  return run.planned < deserved ? kBesideLongProof : kBesideProof;
}

}  // namespace

// Estimates are rough, so there is a wide margin between giving the proof up and taking it up again.
void Strategy::review(const RunSummary& run) {
  if (ceiling_ == kNoBound) {
    if (!run.tree_needs) return;
    planning_share_ = share_beside_proof(run, *run.tree_needs);
    if (*run.tree_needs > 4 * reach(run)) start_trial(run);
  } else if (run.proof_needs && *run.proof_needs < 0.8 * reach(run)) {
    ceiling_ = kNoBound;
    planning_share_ = share_beside_proof(run, *run.proof_needs);
  } else if (trial_is_too_long(run)) {
    ++abandoned_in_a_row_;
    step_ = static_cast<double>(ceiling_ - run.lower_bound) / (std::isfinite(*run.tree_needs) ? 2 : 8);
    start_trial(run);
  } else if (trial_is_stuck(run)) {
    restart_ = true;
    ++restarts_;
    trial_began_ = run.searched;
  }
}

// Each trial should take a few times as long as the last, so that all of them cost little more than that one.
void Strategy::trial_closed(const RunSummary& run) {
  const double took = std::max(run.searched - trial_began_, kTrivialTrial);
  const double growth = took / std::max(last_trial_, kTrivialTrial);
  step_ *= growth <= 1 ? 1.5 : std::clamp(std::log(kTrialGrowth) / std::log(growth), 0.4, 1.5);
  last_trial_ = took;
  ++closed_trials_;
  abandoned_in_a_row_ = 0;
  restarts_ = 0;
  start_trial(run);
}

void Strategy::resume(const RunSummary& run) {
  if (ceiling_ != kNoBound) start_trial(run);
}

void Strategy::start_trial(const RunSummary& run) {
  const auto gap = static_cast<double>(run.value - run.lower_bound);
  if (step_ == 0) step_ = std::min(gap / 8, static_cast<double>(run.lower_bound) / 100);
  step_ = std::max(1.0, std::min(step_, gap / 6));
  ceiling_ = run.lower_bound + static_cast<Time>(step_);
  trial_began_ = run.searched;
  const bool pays = closed_trials_ > 0 && abandoned_in_a_row_ < 2 && step_ >= 2;
  const bool is_early = run.searched * run.cores < kEarlyTrialCoreSeconds;
  planning_share_ = !pays ? kMostly : is_early ? kBesideEarlyTrials : kBesideLateTrials;
}

bool Strategy::trial_is_too_long(const RunSummary& run) const {
  if (!run.tree_needs || ceiling_ <= run.lower_bound + 1) return false;
  const double affordable = run.seconds_left * (1 - std::min(planning_share_, kBesideLateTrials));
  return *run.tree_needs > std::min(1.5 * affordable, 10 * last_trial_ + run.planned / 2 + 1);
}

// A trial that cannot be made easier may still owe its size to early branches, chosen with untaught weights.
bool Strategy::trial_is_stuck(const RunSummary& run) const {
  return run.tree_needs && ceiling_ <= run.lower_bound + 1 &&
         *run.tree_needs > run.seconds_left * (1 - planning_share_) &&
         run.searched - trial_began_ > std::ldexp(kFirstRestart, restarts_);
}

}  // namespace blockshop

#include "search/line/tail_table.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace blockshop {
namespace {

constexpr std::size_t kMaxBytes = std::size_t{128} << 20;
constexpr int kLongestTail = std::numeric_limits<std::uint16_t>::max();

}  // namespace

// To overtake, a job must enter a machine after another has left it, and leave the next before that one
// enters it. That is a swap, with two stays of no length.
bool keeps_one_job_order(const Graph& graph) {
  if (graph.machines() < 2) return false;
  for (int job = 0; job < graph.jobs(); ++job) {
    const std::span<const Stay> route = graph.route(job);
    if (std::ssize(route) != graph.machines()) return false;
    for (int step = 0; step < graph.machines(); ++step) {
      if (route[step].machine != step) return false;
      if (graph.swaps() && step > 0 && route[step - 1].duration + route[step].duration == 0) return false;
    }
  }
  return true;
}

bool TailTable::suits(const Graph& graph) {
  return graph.is_textbook() && graph.jobs() <= kMaxJobs && bytes(graph) <= kMaxBytes &&
         keeps_one_job_order(graph);
}

TailTable::TailTable(const Graph& graph)
    : graph_(graph),
      machines_(graph.machines()),
      sets_(JobSet{1} << graph.jobs()),
      resolution_(graph.total_time() / kLongestTail + 1),
      tails_(std::make_unique_for_overwrite<std::uint16_t[]>(std::size_t{sets_} * machines_)) {
  for (int stay = 0; stay < graph.stays(); ++stay)
    durations_.push_back(static_cast<int>(graph.stay(stay).duration / resolution_));
}

Effort TailTable::effort_left() const { return (sets_ - filled_) * effort_per_set(); }

Effort TailTable::fill(Effort budget) {
  const std::lock_guard lock(filling_);
  Effort effort = 0;
  JobSet jobs = filled_;
  for (; jobs < sets_ && effort < budget; ++jobs, effort += effort_per_set()) {
    std::uint16_t* least = &tails_[std::size_t{jobs} * machines_];
    std::fill_n(least, machines_, jobs == 0 ? 0 : kLongestTail);
    for (JobSet untried = jobs; untried != 0; untried &= untried - 1) {
      const int job = std::countr_zero(untried);
      const std::uint16_t* rest = tails(jobs ^ JobSet{1} << job);
      const int* durations = &durations_[graph_.first_stay(job)];
      // The job's start on a machine is also when it frees the one before.
      int tail = rest[machines_ - 1];
      for (int machine = machines_ - 1; machine >= 0; --machine) {
        tail = std::max(tail + durations[machine], machine > 0 ? int{rest[machine - 1]} : 0);
        least[machine] = static_cast<std::uint16_t>(std::min<int>(least[machine], tail));
      }
    }
  }
  filled_ = jobs;
  return effort;
}

}  // namespace blockshop

#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

#include "model/graph/graph.hpp"
#include "support/effort.hpp"

namespace blockshop {

/// A bit per job.
using JobSet = std::uint32_t;

/// Whether all jobs take the same two or more machines in the same order, each once, and none can overtake
/// another.
bool keeps_one_job_order(const Graph& graph);

/// For each set of a line's jobs and each machine: a lower bound on the time from when the machine is free
/// until those jobs have ended.
///
/// A set's tails are the least, machine by machine, of putting any of its jobs before the tails of the rest.
/// The table is filled in slices, and the threads of a rank share it.
class TailTable {
 public:
  static constexpr int kMaxJobs = 24;

  /// Whether the graph is such a line, and small enough.
  static bool suits(const Graph& graph);
  static std::size_t bytes(const Graph& graph) {
    return graph.machines() * sizeof(std::uint16_t) << graph.jobs();
  }
  /// Cheap: the work is in fill(). The graph must outlive the table.
  explicit TailTable(const Graph& graph);

  const Graph& graph() const { return graph_; }

  bool is_full() const { return filled_ == sets_; }
  /// Works for about `budget`, or until it is full.
  Effort fill(Effort budget);
  Effort effort_left() const;

  /// Once it is full: by machine, in units of resolution().
  const std::uint16_t* tails(JobSet jobs) const { return &tails_[std::size_t{jobs} * machines_]; }
  /// Durations are rounded down to multiples of this, so that tails fit 16 bits.
  Time resolution() const { return resolution_; }

 private:
  Effort effort_per_set() const { return Effort{graph_.jobs()} * (machines_ + 2) / 2; }

  const Graph& graph_;
  int machines_;
  JobSet sets_;
  Time resolution_;
  std::vector<int> durations_;  // by stay, in multiples of the resolution
  std::unique_ptr<std::uint16_t[]> tails_;
  std::mutex filling_;
  std::atomic<JobSet> filled_ = 0;
};

}  // namespace blockshop

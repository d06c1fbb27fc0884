#pragma once

#include <functional>
#include <memory>

#include "blockshop/solve.hpp"

namespace blockshop {

/// The ranks that a launcher started together, or this process alone.
class Cluster {
 public:
  /// Starts MPI, but only under a launcher. Throws MachineError.
  static std::unique_ptr<Cluster> join();

  /// Ends MPI. On rank 0 it first releases the other ranks, if solve() was never called.
  virtual ~Cluster() = default;

  virtual int rank() const = 0;

  /// On rank 0, at most once. It throws what went wrong on any rank.
  virtual Result solve(const Instance& instance, const Options& options) = 0;

  /// On all other ranks. The instance and the options arrive from rank 0, which also reports errors.
  virtual void serve(const std::function<bool()>& should_stop) = 0;
};

/// Whether a launcher started this process as a rank other than 0. It does not start MPI.
bool is_secondary_rank();

}  // namespace blockshop

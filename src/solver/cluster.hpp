#pragma once

#include <functional>
#include <memory>
#include <string>

#include "blockshop/solve.hpp"
#include "net/host.hpp"
#include "net/in_process.hpp"
#include "net/launcher.hpp"
#include "net/mpi_transport.hpp"

namespace blockshop {

/// The ranks that a launcher started together, or this process alone.
class Cluster {
 public:
  /// Starts MPI, but only if there are other ranks to join and `alone` is false. The options say whether to
  /// look for GPUs. Throws MachineError.
  Cluster(const net::Launch& launch, bool alone, const Options& options);

  int rank() const { return mpi_ ? mpi_->rank() : 0; }
  int ranks() const { return mpi_ ? mpi_->ranks() : 1; }

  /// On all ranks, before the run.
  bool is_same_on_all_ranks(const std::string& text);

  /// On rank 0, at most once. It throws what went wrong on any rank.
  Result solve(const Instance& instance, const Options& options);

  /// On all other ranks. The instance and the options arrive from rank 0, which also reports errors.
  void serve(const std::function<bool()>& should_stop);

  /// On all ranks, last. Releases those that serve, ends MPI, and returns the greatest status of any rank.
  int finish(int status);

 private:
  net::Transport& transport();

  std::unique_ptr<net::MpiSession> mpi_;
  net::InProcessTransport in_process_;
  net::Host host_;
};

}  // namespace blockshop

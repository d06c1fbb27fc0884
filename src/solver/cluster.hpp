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
  ///
  /// The start of MPI waits for all ranks and cannot be cancelled. If it takes longer than the launch allows,
  /// another thread calls `give_up`, which must end the process.
  Cluster(const net::Launch& launch, bool alone, const Options& options,
          const std::function<void()>& give_up);

  int rank() const { return mpi_ ? mpi_->rank() : 0; }
  int ranks() const { return mpi_ ? mpi_->ranks() : 1; }

  /// All ranks must call this, before the run.
  bool is_same_on_all_ranks(const std::string& text);

  /// Rank 0 calls this, at most once. Throws what went wrong on any rank.
  Result solve(const Instance& instance, const Options& options);

  /// All other ranks call this. The instance and the options arrive from rank 0, which also reports errors.
  void serve(const std::function<bool()>& should_stop);

  /// All ranks call this last. It ends serve() and MPI, and returns the greatest status of any rank.
  int finish(int status);

 private:
  net::Transport& transport();

  std::unique_ptr<net::MpiSession> mpi_;
  net::InProcessTransport in_process_;
  net::Host host_;
};

}  // namespace blockshop

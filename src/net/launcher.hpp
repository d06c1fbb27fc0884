#pragma once

#include <optional>

namespace blockshop::net {

/// How this process was started, as the launcher's environment variables tell.
struct Launch {
  int task = 0;
  std::optional<int> tasks = 1;  ///< Empty if the launcher does not give their number.
  bool offers_mpi = false;  ///< The tasks have a way to find each other, which a plain srun does not give.

  bool needs_mpi() const { return offers_mpi && tasks != 1; }

  /// How long a rank waits for the others to start MPI: $BLOCKSHOP_JOIN_SECONDS, or a minute and more for a
  /// large job.
  int join_seconds() const;
};

/// Knows Open MPI, PMI (MPICH and its kin), PMIx and SLURM. It does not start MPI.
Launch find_launch();

}  // namespace blockshop::net

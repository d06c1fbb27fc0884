#pragma once

#include <memory>

#include "net/host.hpp"
#include "net/transport.hpp"

namespace blockshop::net {

struct MpiSession {
  std::unique_ptr<Transport> transport;  ///< Its destructor ends MPI, once every rank's has begun.
  Host host;
};

/// Starts MPI. Throws MachineError, also in a build without MPI.
MpiSession start_mpi();

}  // namespace blockshop::net

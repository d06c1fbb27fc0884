// Replaces mpi_transport.cpp in a build without MPI.
#include "net/mpi_transport.hpp"

namespace blockshop::net {

std::unique_ptr<MpiSession> start_mpi() {
  throw InputError("this build has no MPI support: start one task, add --alone, or build it with MPI");
}

}  // namespace blockshop::net

// Stands where the MPI transport would, in a build without MPI.
#include "net/mpi_transport.hpp"

namespace blockshop::net {

MpiSession start_mpi() {
  throw InputError("this build has no MPI support: run it without a launcher, or build it with Open MPI");
}

}  // namespace blockshop::net

#pragma once

#include <memory>
#include <string>
#include <vector>

#include "net/host.hpp"
#include "net/transport.hpp"

namespace blockshop::net {

/// The transport between MPI_Init and MPI_Finalize. The calls below are collective: they block, and all ranks
/// must make them in the same order.
class MpiSession : public Transport {
 public:
  /// Takes the UUIDs of the GPUs that this rank sees, and of the exclusive ones among them.
  virtual Host find_host(const std::vector<std::string>& gpus,
                         const std::vector<std::string>& exclusive_gpus) = 0;

  virtual bool is_same_on_all_ranks(const std::string& text) = 0;

  /// Ends MPI, and returns the greatest status of any rank.
  virtual int finish(int status) = 0;
};

/// Throws MachineError, or InputError in a build without MPI.
std::unique_ptr<MpiSession> start_mpi();

}  // namespace blockshop::net

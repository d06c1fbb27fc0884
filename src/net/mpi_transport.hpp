#pragma once

#include <memory>
#include <string>
#include <vector>

#include "net/host.hpp"
#include "net/transport.hpp"

namespace blockshop::net {

/// MPI from its start to its end. Besides carrying messages it has calls that wait, and which all ranks must
/// make in the same order.
class MpiSession : public Transport {
 public:
  /// `gpus` has the UUIDs of those that this rank sees.
  virtual Host find_host(const std::vector<std::string>& gpus) = 0;

  virtual bool is_same_on_all_ranks(const std::string& text) = 0;

  /// Ends MPI, and returns the greatest status of any rank.
  virtual int finish(int status) = 0;
};

/// Throws MachineError, or InputError in a build without MPI.
std::unique_ptr<MpiSession> start_mpi();

}  // namespace blockshop::net

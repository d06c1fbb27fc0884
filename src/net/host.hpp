#pragma once

#include <string>
#include <vector>

namespace blockshop::net {

/// What a rank knows of its computer, and of the other ranks there.
struct Host {
  int local_rank = 0;
  int local_ranks = 1;
  int cores = 1;         ///< The rank's share of the cores that it may use.
  int unused_cores = 0;  ///< Cores that mpirun's default binding keeps from every rank.
  std::vector<std::vector<std::string>> gpus = {};  ///< By local rank: the UUIDs of the GPUs that it sees.
  std::vector<std::string> exclusive_gpus = {};     ///< The UUIDs of the GPUs that only one process can use.
};

/// The numbers of the cores that this thread may run on.
std::vector<int> allowed_cores();

/// `allowed` has the allowed_cores() of each rank on this machine.
Host describe_host(const std::vector<std::vector<int>>& allowed, int local_rank);

}  // namespace blockshop::net

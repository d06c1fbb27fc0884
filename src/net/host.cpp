#include "net/host.hpp"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <set>
#include <thread>

namespace blockshop::net {
namespace {

/// A container's CPU quota, which affinity does not show.
int quota_cores() {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period)) {
    std::ifstream("/sys/fs/cgroup/cpu/cpu.cfs_quota_us") >> quota;
    std::ifstream("/sys/fs/cgroup/cpu/cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? static_cast<int>(std::ceil(quota / period)) : CPU_SETSIZE;
}

/// The number of cores that the job would have without binding. A thread asks for every core, and the kernel
/// grants the permitted ones.
int unbound_cores() {
  int count = 0;
  std::thread([&] {
    cpu_set_t all;
    CPU_ZERO(&all);
    for (int core = 0; core < CPU_SETSIZE; ++core) CPU_SET(core, &all);
    sched_setaffinity(0, sizeof all, &all);
    count = static_cast<int>(allowed_cores().size());
  }).join();
  return std::min(count, quota_cores());
}

bool is_set(const char* variable) { return std::getenv(variable) != nullptr; }

bool has_default_binding() {
  return is_set("OMPI_COMM_WORLD_RANK") && !is_set("OMPI_MCA_hwloc_base_binding_policy") &&
         !is_set("OMPI_MCA_rmaps_base_mapping_policy") && !is_set("OMPI_MCA_hwloc_base_cpu_list");
}

}  // namespace

std::vector<int> allowed_cores() {
  cpu_set_t set;
  const bool known = sched_getaffinity(0, sizeof set, &set) == 0;
  std::vector<int> cores;
  for (int core = 0; core < CPU_SETSIZE; ++core)
    if (known ? CPU_ISSET(core, &set) : core < static_cast<int>(std::thread::hardware_concurrency()))
      cores.push_back(core);
  return cores;
}

Host describe_host(const std::vector<std::vector<int>>& allowed, int local_rank) {
  const std::vector<int>& own = allowed[local_rank];
  const int local_ranks = static_cast<int>(allowed.size());
  std::set<int> used;
  int sharers = 0;
  int earlier_sharers = 0;
  for (int other = 0; other < local_ranks; ++other) {
    used.insert(allowed[other].begin(), allowed[other].end());
    if (std::find_first_of(own.begin(), own.end(), allowed[other].begin(), allowed[other].end()) == own.end())
      continue;
    ++sharers;
    earlier_sharers += other < local_rank ? 1 : 0;
  }
  const int share = (static_cast<int>(own.size()) + sharers - 1 - earlier_sharers) / std::max(sharers, 1);
  const int unused = has_default_binding() ? unbound_cores() - static_cast<int>(used.size()) : 0;
  return {local_rank, local_ranks, std::max(1, std::min(share, quota_cores() / local_ranks)),
          std::max(0, unused)};
}

}  // namespace blockshop::net

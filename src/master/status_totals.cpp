#include "master/status_totals.hpp"

#include <algorithm>

namespace blockshop {

void StatusTotals::record(int rank, const net::Status& status) {
  nodes_ += status.nodes - latest_[rank].nodes;
  gpu_nodes_ += status.gpu_nodes - latest_[rank].gpu_nodes;
  latest_[rank] = status;
  ++new_reports_;
}

bool StatusTotals::take_change() {
  if (new_reports_ <= latest_.size() / 16) return false;
  new_reports_ = 0;
  return true;
}

StatusTotals::Sum StatusTotals::sum(int tree) const {
  int cores = 0;
  double busy = 0;
  double planning = 0;
  double rate = 0;
  double ranks_with_rate = 0;
  std::optional<double> nodes_left;
  std::optional<double> proof_nodes;
  for (const net::Status& status : latest_) {
    cores += status.cores;
    busy += static_cast<double>(status.effort) / kSecond;
    planning += static_cast<double>(status.planning_effort) / kSecond;
    rate += status.node_rate;
    ranks_with_rate += status.node_rate > 0 ? 1 : 0;
    if (status.tree != tree) continue;
    if (status.nodes_left >= 0) nodes_left = nodes_left.value_or(0) + status.nodes_left;
    if (status.proof_nodes >= 0) proof_nodes = status.proof_nodes;
  }
  cores = std::max(cores, 1);
  Sum sum{cores, busy / cores, planning / cores};
  if (rate == 0) return sum;
  // A rank that has had no subtree yet is taken to be as fast as the others.
  rate *= static_cast<double>(latest_.size()) / ranks_with_rate;
  if (nodes_left) sum.tree_seconds_left = *nodes_left / rate;
  if (proof_nodes) sum.proof_seconds = *proof_nodes / rate;
  return sum;
}

}  // namespace blockshop

#pragma once

#include <optional>
#include <vector>

#include "net/message.hpp"

namespace blockshop {

/// The sum of what the workers last reported.
class StatusTotals {
 public:
  explicit StatusTotals(int ranks) : latest_(ranks) {}

  void record(int rank, const net::Status& status);

  std::uint64_t nodes() const { return nodes_; }
  std::uint64_t gpu_nodes() const { return gpu_nodes_; }

  /// Whether enough has come in since the last call to be worth a new sum().
  bool take_change();

  /// Seconds are those of effort, for the whole cluster working together.
  struct Sum {
    int cores = 1;
    double busy_seconds = 0;
    double planning_seconds = 0;
    std::optional<double> tree_seconds_left;
    std::optional<double> proof_seconds;
  };
  Sum sum(int tree) const;

 private:
  std::vector<net::Status> latest_;
  std::uint64_t nodes_ = 0;
  std::uint64_t gpu_nodes_ = 0;
  std::size_t new_reports_ = 0;
};

}  // namespace blockshop

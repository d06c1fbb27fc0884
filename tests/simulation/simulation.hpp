#pragma once

#include <limits>
#include <optional>

#include "blockshop/solve.hpp"
#include "master/master.hpp"
#include "simulation/mock_tree.hpp"

namespace blockshop::simulation {

/// A cluster and its network. Times are in simulated seconds.
struct Scenario {
  int ranks = 1;
  int threads = 1;
  double leaf_seconds = 1e-6;
  double latency = 50e-6;
  double jitter = 0;                ///< The most that is added to the latency, at random.
  double message_seconds = 10e-6;   ///< Of the sender's MPI thread, and again of the receiver's.
  double decision_seconds = 50e-9;  ///< Likewise, for each decision that a message carries.
  bool wild_estimates = false;
  double crash_at = std::numeric_limits<double>::infinity();  ///< Every rank stops dead.
  std::uint64_t seed = 0;
};

struct Report {
  std::optional<Result> result;  ///< Empty after a crash.
  std::uint64_t steals = 0;      ///< That brought work.
  std::uint64_t master_messages = 0;
  double master_busy_seconds = 0;
  int trees = 0;
};

/// Runs the real master, workers and search threads on the in-process transport, in simulated time. Only the
/// tree is a mock, and no thread makes plans.
Report simulate(MockTree& tree, const Scenario& scenario, const Options& options, const Checkpoint& start,
                const Master::Save& save);

}  // namespace blockshop::simulation

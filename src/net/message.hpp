#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "blockshop/solve.hpp"
#include "model/graph/subtree.hpp"
#include "model/shop/limits.hpp"
#include "model/timing/schedule.hpp"
#include "support/effort.hpp"

// What the master and the workers say to each other. Messages between two ranks arrive in the order sent.
namespace blockshop::net {

/// The search for plans below a ceiling. One tree is worked on at a time, and work of earlier ones is
/// dropped.
struct Tree {
  int number = 0;
  Time ceiling = kNoBound;
  int cell = 0;  ///< Its subtrees, and the plans that are looked for meanwhile, are in this cell's numbers.

  bool is_proof() const { return ceiling == kNoBound; }
};

struct TransferId {
  int sender = 0;  ///< A rank, or kMaster.
  std::uint64_t serial = 0;

  static constexpr int kMaster = -1;
  auto operator<=>(const TransferId&) const = default;
};

struct Transfer {
  TransferId id;
  std::vector<Subtree> subtrees;
};

/// The options that a worker needs.
struct Settings {
  Swaps swaps = Swaps::allowed;
  Device device = Device::automatic;
  Scheme scheme = Scheme::pesb;
  int threads = 0;
  std::uint64_t seed = 0;
  std::uint64_t node_limit = kNoNodeLimit;
  double seconds_left = 0;  ///< May be infinite.

  static constexpr std::uint64_t kNoNodeLimit = ~std::uint64_t{0};
};

// To a worker.

struct Problem {
  Shop shop;
  Settings settings;
  Orders incumbent;  ///< Empty if there is no plan yet.
  Objective objective = Objective::makespan;
  std::optional<Past> past;
};

struct Incumbent {
  Time value = 0;
  Orders orders;
  int cell = 0;
  Time makespan = 0;
};

struct Directive {
  Tree tree;
  double planning_share = 0;
};

/// A hand-out, or the answer to a StealRequest. Without subtrees it is a refusal.
struct Work {
  int tree = 0;
  Transfer transfer;
};

struct StealRequest {
  int tree = 0;
};

struct AccountRequest {
  int round = 0;
};

/// Stop searching, and send a last Account.
struct Halt {};

/// The run is over, whatever state it is in.
struct Dismiss {};

// To the master.

/// A better plan. While a run has none, it may also be one that misses deadlines.
struct Found {
  Orders orders;
  std::string source;
  int cell = 0;
};

/// Totals since the run began, and estimates, which are negative while there is none.
struct Status {
  int tree = 0;
  int cores = 0;
  std::uint64_t nodes = 0;
  std::uint64_t gpu_nodes = 0;
  Effort effort = 0;  ///< Of the cores, planning included.
  Effort planning_effort = 0;
  double node_rate = 0;     ///< Per second of effort, if every evaluator worked on the tree.
  double nodes_left = -1;   ///< In this rank's part of the tree.
  double proof_nodes = -1;  ///< In a whole proof, while the tree is a trial.
};

/// One rank's part of the tree at one moment: what it holds, and its transfers since its last account.
struct Account {
  int tree = 0;
  int round = 0;  ///< The latest AccountRequest that this answers.
  bool is_last = false;
  std::vector<Subtree> open;
  std::vector<Transfer> sent;
  std::vector<TransferId> received;
};

struct Warning {
  std::string text;
};

struct Failure {
  std::string text;
  bool is_internal = false;  ///< The solver contradicted itself, so its bounds cannot be trusted.
};

/// A rank was told to stop by a signal of its own.
struct Interrupted {};

using ToWorker =
    std::variant<Problem, Incumbent, Directive, Work, StealRequest, AccountRequest, Halt, Dismiss>;
using ToMaster = std::variant<Found, Status, Account, Warning, Failure, Interrupted>;
using Message = std::variant<ToWorker, ToMaster>;

}  // namespace blockshop::net

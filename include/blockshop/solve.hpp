#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "blockshop/error.hpp"
#include "blockshop/instance.hpp"
#include "blockshop/plan.hpp"

namespace blockshop {

enum class Device { automatic, cpu, cuda };
enum class Scheme { pesb, peb, sequential };
enum class StoppedBy { proof, time_limit, node_limit, interrupt };
/// The last two have no plan: it is proved that there is none, or a limit came first.
enum class Status { optimal, feasible, infeasible, unknown };

/// The state of a run. It is reported on each improvement, and about once a second.
struct Progress {
  double seconds = 0;
  Time makespan = 0;
  Time lower_bound = 0;  ///< Of the value.
  std::uint64_t nodes = 0;
  std::optional<double> proof_seconds_left;  ///< An estimate, where there is one.
  std::string_view improved;                 ///< What found the new plan, or "bound", or empty.
  const Plan* new_plan = nullptr;            ///< Set if the plan is new. Valid during the callback.
  std::optional<Time> value;                 ///< Of the best plan, if there is one yet.
};

/// Callbacks run on the thread that called solve(). An exception from one ends the run and propagates.
struct Options {
  Swaps swaps = Swaps::allowed;
  std::optional<double> time_limit = 60;  ///< Wall seconds. Empty runs to the proof.
  std::optional<std::uint64_t> node_limit;
  int threads = 0;  ///< Zero takes every core that this process may use.
  std::uint64_t seed = 0;
  Device device = Device::automatic;
  Scheme scheme = Scheme::pesb;
  std::optional<Plan> start_from;
  std::filesystem::path checkpoint;  ///< Saved there, and resumed from if it exists.
  double checkpoint_every = 60;      ///< Seconds.

  std::function<void(const Progress&)> on_progress;
  std::function<void(const std::string&)> on_warning;
  std::function<bool()> should_stop;        ///< Polled every few milliseconds.
  std::function<bool()> should_checkpoint;  ///< Polled likewise. Return true once per checkpoint wanted.

  Objective objective = Objective::makespan;
  /// Replans: keeps what `start_from` does before this time, and takes the rest of it as a hint. That plan
  /// need not fit the shop, and may have steps that are Timing::kUnplanned.
  std::optional<Time> now;
};

/// A plan that breaks no rule but deadlines.
struct ClosestPlan {
  Plan plan;
  Time overrun = 0;  ///< The sum of the times by which it misses them.
};

struct Result {
  Plan plan;  ///< Has passed verify().
  Swaps swaps = Swaps::allowed;
  Time makespan = 0;
  Time lower_bound = 0;  ///< Of value().
  StoppedBy stopped_by = StoppedBy::proof;
  std::uint64_t nodes = 0;
  std::uint64_t gpu_nodes = 0;  ///< The part of `nodes` that GPUs bounded.
  double seconds = 0;
  std::optional<std::string> checkpoint_error;  ///< Why the last checkpoint could not be saved.
  Objective objective = Objective::makespan;
  Time weighted_sum = 0;           ///< The value under any other objective than the makespan.
  bool has_plan = true;            ///< Only deadlines and replanning can leave a shop without one.
  std::vector<int> clashing_jobs;  ///< If it is infeasible: a few jobs that cannot all be planned.
  /// If there is no plan: of those found that break only deadlines, the one that misses them least.
  std::optional<ClosestPlan> closest;

  /// See value_decimals().
  Time value() const { return objective == Objective::makespan ? makespan : weighted_sum; }
  bool optimal() const { return has_plan && value() == lower_bound; }
  Status status() const {
    if (has_plan) return optimal() ? Status::optimal : Status::feasible;
    return stopped_by == StoppedBy::proof ? Status::infeasible : Status::unknown;
  }
};

/// Throws InputError or MachineError.
Result solve(const Instance& instance, const Options& options = {});

}  // namespace blockshop

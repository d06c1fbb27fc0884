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

/// The state of a run. It is reported on each improvement, and about once a second.
struct Progress {
  double seconds = 0;
  Time makespan = 0;
  Time lower_bound = 0;
  std::uint64_t nodes = 0;
  std::optional<double> proof_seconds_left;  ///< An estimate, where there is one.
  std::string_view improved;                 ///< What found the new plan, or "bound", or empty.
  const Plan* new_plan = nullptr;            ///< Set if the plan is new. Valid during the callback.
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
};

struct Result {
  Plan plan;  ///< Has passed verify().
  Swaps swaps = Swaps::allowed;
  Time makespan = 0;
  Time lower_bound = 0;
  StoppedBy stopped_by = StoppedBy::proof;
  std::uint64_t nodes = 0;
  std::uint64_t gpu_nodes = 0;  ///< The part of `nodes` that GPUs bounded.
  double seconds = 0;
  std::optional<std::string> checkpoint_error;  ///< Why the last checkpoint could not be saved.

  bool optimal() const { return makespan == lower_bound; }
};

/// Always returns a plan. Throws InputError or MachineError.
Result solve(const Instance& instance, const Options& options = {});

}  // namespace blockshop

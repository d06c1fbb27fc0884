#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "blockshop/io.hpp"
#include "generators/patterns.hpp"
#include "io/shops/instance_file.hpp"

// The commands, which know nothing of how flags are spelled. Each returns the exit status, or throws
// InputError or MachineError.
namespace blockshop::cli {

inline constexpr int kExitSuccess = 0;
inline constexpr int kExitInvalidPlan = 1;
inline constexpr int kExitBadInput = 2;
inline constexpr int kExitMachineFailure = 3;
inline constexpr int kExitNoPlan = 4;

/// Runs `command` and returns its exit status. An exception becomes a message and a status other than 0.
int report_failures(const std::function<int()>& command);

struct Source {
  std::filesystem::path path;
  ReadOptions options;
};

/// Reports the reader's notes on standard error.
InstanceFile read(const Source& source, Objective objective = Objective::makespan);

struct SolveArguments {
  Source source;
  Options options;
  bool json = false;
  bool alone = false;
  std::filesystem::path output;
  std::filesystem::path gantt;
  std::filesystem::path start_from;
  std::string now;
};
int run_solve(const SolveArguments& arguments);

/// For a rank whose `solve` has bad arguments: tells the ranks that wait for it that there will be no solve.
int call_off_solve();

struct VerifyArguments {
  Source source;
  std::filesystem::path plan;
  Swaps swaps = Swaps::allowed;
  std::optional<Objective> objective;  ///< By default the objective that the plan states.
};
int run_verify(const VerifyArguments& arguments);

struct InfoArguments {
  Source source;
  bool json = false;
};
int run_info(const InfoArguments& arguments);

struct GanttArguments {
  Source source;
  std::filesystem::path plan;
  std::filesystem::path output;
  std::optional<Objective> objective;  ///< By default the objective that the plan states.
};
int run_gantt(const GanttArguments& arguments);

struct GenerateArguments {
  std::string name;  ///< Empty for a random shop.
  Pattern pattern = Pattern::random;
  int jobs = 0;
  int machines = 0;
  std::uint64_t seed = 0;
};
int run_generate(const GenerateArguments& arguments);

struct TemplateArguments {
  std::filesystem::path file;
};
int run_template(const TemplateArguments& arguments);

struct SelftestArguments {
  Device device = Device::automatic;
  bool json = false;
};
int run_selftest(const SelftestArguments& arguments);

}  // namespace blockshop::cli

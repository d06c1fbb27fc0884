#pragma once

#include <filesystem>
#include <optional>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "blockshop/instance.hpp"
#include "blockshop/plan.hpp"
#include "model/timing/schedule.hpp"

namespace blockshop::testing {

inline constexpr Swaps kBothRules[] = {Swaps::allowed, Swaps::forbidden};

/// Jobs between slashes, each a list of machine:time, such as "0:3 1:3 / 1:3 0:3".
Instance shop(std::string_view text);
std::string describe(const Instance& instance);

struct KnownShop {
  const char* name;
  const char* text;
  Time with_swaps;
  Time without_swaps;

  Time optimum(Swaps swaps) const { return swaps == Swaps::allowed ? with_swaps : without_swaps; }
};
const std::vector<KnownShop>& known_shops();

struct Shape {
  int max_jobs = 4;
  int max_machines = 4;
  int max_steps = 4;
  Time max_duration = 9;
};

/// Ragged routes and revisited machines. One shop in three has zero durations.
Instance random_shop(std::mt19937_64& random, const Shape& shape = {});

/// All jobs take all machines in order. One line in three has zero durations, and one in four equal jobs.
Instance random_line(std::mt19937_64& random, int jobs, int machines, Time max_duration = 9);

/// One shop with each of these as a cell, and their jobs mixed.
Instance side_by_side(const std::vector<Instance>& cells);

/// The orders of a valid plan, timed anew.
Schedule to_schedule(const Graph& graph, const Plan& plan);

std::filesystem::path source_dir();

/// A file in the folder `shared` beside the project, or nothing if that is absent: then the test must skip.
std::optional<std::filesystem::path> shared_file(const std::filesystem::path& relative);

/// A new empty folder, removed with its content at the end of the scope.
class ScratchDir {
 public:
  ScratchDir();
  ScratchDir(const ScratchDir&) = delete;
  ScratchDir& operator=(const ScratchDir&) = delete;
  ~ScratchDir();

  std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }
  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

std::string file_content(const std::filesystem::path& file);

/// Sanitized and cross-compiled builds run one random case in 25.
int rounds(int full);

}  // namespace blockshop::testing

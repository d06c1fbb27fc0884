#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "gpu/devices.hpp"

namespace blockshop::cli {

struct Check {
  std::string name;
  std::uint64_t nodes = 0;  ///< The nodes that were compared one by one.
  std::uint64_t proofs = 0;
  std::string fault;  ///< Empty if the check passed.
};

/// What the self-test found of one evaluator.
struct Findings {
  std::string evaluator;
  std::optional<int> gpu;
  std::vector<Check> checks;  ///< None for the reference.
  std::optional<double> nodes_per_second;

  const Check* first_failure() const;
};

std::string findings_heading(const std::string& timed_shop);
std::string findings_row(const Findings& findings);
std::string skipped_gpu_row(const std::string& reason);

/// `all` begins with the reference, and then the fastest evaluator of one core.
std::string findings_json(const std::vector<Findings>& all, const gpu::Inventory& inventory,
                          const gpu::Versions& versions, const std::string& timed_shop, bool is_ok);

}  // namespace blockshop::cli

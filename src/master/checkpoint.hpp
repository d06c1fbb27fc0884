#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/graph/subtree.hpp"
#include "model/shop/limits.hpp"
#include "model/timing/schedule.hpp"
#include "support/effort.hpp"

namespace blockshop {

/// All that a run needs to go on. Times are the graph's.
struct Checkpoint {
  Schedule incumbent;
  Time lower_bound = 0;
  std::vector<Subtree> proof{{}};  ///< Covers every better plan, up to equal jobs trading places.
  Time trial_ceiling = 0;          ///< Zero if no trial is under way.
  std::vector<Subtree> trial;      ///< Covers every plan that is below that ceiling too.

  // Totals of all the runs so far.
  std::uint64_t nodes = 0;
  std::int64_t milliseconds = 0;
  std::int64_t planning_milliseconds = 0;
};

/// The same state for a graph that presolve made of this one, or the reverse. Files always hold the state for
/// the graph as the shop states it, so they do not depend on what presolve can drop.
Checkpoint restated(const Graph& from, Checkpoint checkpoint, const Graph& to);

/// Text, as docs/cluster.md describes it.
std::string format_checkpoint(const Graph& graph, const Checkpoint& checkpoint);

/// Throws InputError, naming `file`, if the text is damaged, too new, or of another shop, objective or swap
/// rule.
Checkpoint parse_checkpoint(const Graph& graph, std::string_view text, const std::string& file);

/// Nothing if there is no such file.
std::optional<Checkpoint> load_checkpoint(const Graph& graph, const std::filesystem::path& file);

}  // namespace blockshop

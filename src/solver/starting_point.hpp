#pragma once

#include "blockshop/solve.hpp"
#include "master/checkpoint.hpp"
#include "model/presolve/cells.hpp"

namespace blockshop {

/// Throws InputError for options that have no meaning.
void require_valid(const Instance& instance, const Options& options);

/// The checkpoint if there is one, or else the root and a first plan; with the user's plan if that is better.
Checkpoint starting_point(const Instance& instance, const Cells& cells, const Options& options);

inline std::optional<Past> past_of(const Options& options) {
  if (!options.now || !options.start_from) return std::nullopt;
  return Past{*options.start_from, *options.now};
}

}  // namespace blockshop

#pragma once

#include <vector>

#include "blockshop/instance.hpp"

namespace blockshop {

/// Of two stays on one machine, `first` leaves before `second` starts.
struct Decision {
  int first = 0;
  int second = 0;

  Decision reversed() const { return {second, first}; }
  auto operator<=>(const Decision&) const = default;
};

using Path = std::vector<Decision>;

/// All the plans that agree with a list of decisions. It means the same under any upper bound and on any
/// device, so hand-outs, steals and checkpoints all carry these.
struct Subtree {
  Path path;
  Time bound = 0;  ///< No plan in here is shorter.

  bool operator==(const Subtree&) const = default;
};

}  // namespace blockshop

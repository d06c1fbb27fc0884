#pragma once

#include <vector>

#include "blockshop/instance.hpp"

namespace blockshop {

/// A claim about a plan. Those about two stays say nothing of a plan that does not take both.
struct Decision {
  enum Kind {
    kOrder,     ///< On a machine of one unit, `first` comes before `second`.
    kHandover,  ///< On parallel units, `second` could have `first`'s unit straight after it. If they are the
                ///< same stay, it could be the first on a unit.
    kNoHandover,  ///< The opposite of kHandover.
    kTake,        ///< The plan takes the stay `first`. `second` is the same stay.
    kDrop,        ///< The opposite of kTake.
  };

  int first = 0;
  int second = 0;
  Kind kind = kOrder;

  /// Every plan agrees with a decision or with its reverse.
  constexpr Decision reversed() const {
    if (kind == kOrder) return {second, first};
    if (kind == kTake || kind == kDrop) return {first, second, kind == kTake ? kDrop : kTake};
    return {first, second, kind == kHandover ? kNoHandover : kHandover};
  }
  auto operator<=>(const Decision&) const = default;
};

using Path = std::vector<Decision>;

/// All the plans that agree with a list of decisions. It means the same under any upper bound and on any
/// device, so hand-outs, steals and checkpoints all carry these.
struct Subtree {
  Path path;
  Time bound = 0;  ///< No plan in here has a lower value.

  bool operator==(const Subtree&) const = default;
};

}  // namespace blockshop

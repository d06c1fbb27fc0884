#pragma once

#include <cstdint>
#include <span>

#include "search/bounding/shop.hpp"

// What goes into the bounding of a batch of nodes, and what comes out.
namespace blockshop {

/// A bit per lane.
using LaneMask = std::uint32_t;
inline constexpr int kMaxLanes = 32;
inline constexpr LaneMask kAllLanes = ~LaneMask{0};

constexpr LaneMask first_lanes(int count) { return static_cast<LaneMask>((std::uint64_t{1} << count) - 1); }

/// A positive cycle shows when heads climb to the bound, which takes for ever if it is short and the bound is
/// not. Lanes that still move after this many sweeps are therefore tested exactly.
inline constexpr int kMaxSweeps = 24;

/// A batch ends while some lanes still move. They go on in the next one, beside new nodes.
constexpr int stragglers_among(int nodes, bool is_team) { return nodes * (is_team ? 4 : 3) / 8; }

/// A short positive cycle hardly moves a lane, and must not hide all the way down to the leaves.
constexpr bool is_strict_level(int depth) { return depth % 8 == 0; }

/// Of a search's batches, numbered from 0: those that renew the order of visits, and those that record blame.
constexpr bool renews_order(unsigned batch) { return batch % 16 == 0; }
constexpr bool records_blame(unsigned batch) { return batch % 4 == 3; }

struct LaneSweep {
  LaneMask dead = 0;         ///< A path reaches the bound.
  LaneMask moving = 0;       ///< Something changed, so the lane may not be settled.
  LaneMask rising_fast = 0;  ///< Heads and tails together rose by more than the tolerance.

  constexpr void operator|=(const LaneSweep& other) {
    dead |= other.dead;
    moving |= other.moving;
    rising_fast |= other.rising_fast;
  }
};

struct Settling {
  Time bound;
  LaneMask lanes;
  /// The lanes that must settle exactly. Any other lane counts as settled once its heads and tails hardly
  /// rise, and its children continue from there.
  LaneMask strict;
  int stragglers;   ///< So many live lanes may still be moving at the end.
  int most_passes;  ///< Of the search for swaps. One for each stay, and one more, always decide.
  bool blames;
};

struct Settled {
  LaneMask live;
  LaneMask moving;
  LaneMask doubtful;  ///< They may have a forbidden cycle, which only ExactHeads can tell.
  int sweeps;
};

struct Branching {
  Time value;  ///< No plan of the node is better.
  bool is_leaf;
  Decision decision;
  float score;  ///< See BranchWeights.
};

/// Part of a sweep: plain choices in a row, and then one choice that needs RuleSweeper.
struct Stretch {
  static constexpr int kLast = -1;

  TableRange plain_stays;
  int ruled = kLast;
};

/// A stay of the plan that ConflictChooser looks at.
struct StayInUse {
  int stay;
  float other_options;  ///< The sum of their slacks, or negative if it is taken.
  Time start;
  Time leave;
  Time start_tail;
};

/// What a search keeps beside its rows. On a GPU, each span is the first of many: see own() and
/// own_in_lane().
struct LaneWorkspace {
  struct Counts {
    int stretches;
    int starts;
  };

  // The order of visits.
  std::span<Time> moments;
  std::span<int> order;
  std::span<PlainStay> plain_stays;
  std::span<Stretch> stretches;
  std::span<AwaitedStart> starts;
  std::span<Counts> counts;
  // For ConflictChooser, in each lane.
  std::span<float> other_options;
  std::span<StayInUse> uses;
  std::span<int> conflict;

  /// `allocate(span, size, is_by_lane)` gives each span its memory. `subteams` are those of the team.
  template <typename Allocate>
  static LaneWorkspace make(const LaneShop& shop, int subteams, Allocate allocate) {
    LaneWorkspace made;
    const std::size_t choices = shop.choices.size();
    allocate(made.moments, choices, false);
    allocate(made.order, choices, false);
    allocate(made.plain_stays, choices * subteams, false);
    allocate(made.stretches, shop.is_textbook ? 1 : choices + 1, false);
    allocate(made.starts, shop.starts.size(), false);
    allocate(made.counts, 1, false);
    allocate(made.other_options, shop.has_conflicts ? shop.stays.size() : 0, true);
    allocate(made.uses, shop.has_conflicts ? shop.most_stays : 0, true);
    allocate(made.conflict, shop.has_conflicts ? shop.most_stays : 0, true);
    return made;
  }
};

}  // namespace blockshop

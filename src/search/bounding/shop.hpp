#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <type_traits>

#include "model/graph/penalty.hpp"
#include "model/graph/subtree.hpp"
#include "support/device.hpp"

// A graph as the bounding reads it: flat tables, which may lie in a GPU's memory. LaneLayout explains the
// rows.
namespace blockshop {

inline constexpr int kMaxGroup = 16;

/// What an option's row holds.
inline constexpr int kDroppedOption = -1;
inline constexpr int kOpenOption = 0;
inline constexpr int kTakenOption = 1;

/// A range of consecutive entries in one of the tables.
struct TableRange {
  int first = 0;
  int count = 0;

  template <typename Item>
  constexpr std::span<Item> of(std::span<Item> table) const {
    return table.subspan(first, count);
  }
};

/// One machine's rows, each for position 0. The selection's rows for group g are `g * positions` further on.
struct MachineRows {
  int stays = 0;
  int positions = 0;
  int groups = 0;
  int leave_heads = 0;
  int start_tails = 0;
  int before = 0;
  int first_group = 0;  ///< Counts the groups of all earlier machines.
  int refused = 0;
  int taken = 0;  ///< A row for each group, with a bit for each stay that is taken. Not in a textbook graph.
};

struct TimeRows {
  int start_head = 0;
  int leave_head = 0;
  int start_tail = 0;
  int leave_tail = 0;
};

struct StayRows : TimeRows {
  int option = 0;
  // The rest is only for a stay that needs an order.
  int position = 0;
  int group = 0;
  int bit = 0;
  int after = 0;     ///< The first of a row per position: this stay's bit there puts it before that stay.
  int refusing = 0;  ///< Likewise: this stay's bit there says that it does not hand over to that stay.

  /// The row that records a decision whose first stay is this one.
  constexpr int row_of(Decision::Kind kind, const StayRows& second) const {
    return (kind == Decision::kNoHandover ? refusing : after) + second.position;
  }
};

struct LaneMachine : MachineRows {
  int units = 1;
  int first_stay = 0;  ///< In LaneShop::stays_on.
  bool is_parallel = false;
  bool orders_all_pairs = false;
  Time bound = 0;        ///< What it alone proves of the makespan.
  TableRange down[2];    ///< Forwards, and with time reversed.
  TableRange exchanges;  ///< Those that sort its stays.

  constexpr bool can_be_full() const { return is_parallel && stays > units; }
};

struct LaneStay : StayRows {
  static constexpr int kNoMachine = -1;

  int job = 0;
  int choice = 0;
  int machine = kNoMachine;
  bool is_optional = false;
  Time duration = 0;
  // The rest is only for a choice that is not plain.
  Time length = 0;
  Time limit = 0;
  int first_pair = -1;    ///< By position.
  int first_rivals = 0;   ///< By group.
  TableRange companions;  ///< See Companion.
};

/// A stay, and another on its machine. Each time is given forwards, and with time reversed.
struct LanePair {
  Time gap[2];      ///< If the other comes before it in that direction.
  Time overlap[2];  ///< On parallel units, if it cannot hand over to the other in that direction.
};

/// Bits for the stays of one group.
struct Rivals {
  int all = 0;  ///< Those whose order with a stay binds it.
  int exact =
      0;  ///< On parallel units, those that cannot share a unit with it if neither hands over to the other.
};

struct DownWindow {
  Time from;
  Time to;
};

template <typename T>
BLOCKSHOP_DEVICE T* at_byte(T* block, unsigned offset) {
  return reinterpret_cast<T*>(
      reinterpret_cast<std::conditional_t<std::is_const_v<T>, const char, char>*>(block) + offset);
}

/// What a sweep needs to know of a plain choice. Offsets count bytes from the start of the block, and
/// the bit and the duration are for spread().
struct alignas(16) PlainStay {
  unsigned start_head;
  unsigned leave_head;
  unsigned start_tail;
  unsigned leave_tail;
  unsigned leave_heads;  ///< Of its machine.
  unsigned own_before;   ///< Its row for group 0.
  unsigned all_before;   ///< The machine's rows for its own group.
  int positions;         ///< Its machine's positions, or 0 if the choice is not plain.
  int own_group;
  std::uint32_t own_bit;
  Time duration;
};

/// What the search for swaps needs to know of a choice's start.
struct AwaitedStart {
  /// A stay's bit among those that have not left their machine, for spread().
  struct Hold {
    int group = 0;
    std::uint32_t bit = 0;
  };

  int stay = 0;
  int before = 0;  ///< Its row of the selection for its machine's first group.
  int positions = 0;
  int first_group = 0;
  int end_group = 0;
  Hold previous;
  Hold own;
  bool follows_at_once = false;
  bool ends_at_once = false;
  bool is_awaited = false;  ///< If not, it lies on no cycle of no length.
};

/// The rows are those of its two events.
struct LaneChoice : TimeRows {
  int job = 0;
  int first_stay = 0;
  int end_stay = 0;
  int limited_head = 0;  ///< The rows of Graph::limited_event().
  int limited_tail = 0;

  constexpr bool has_options() const { return end_stay - first_stay > 1; }
};

/// Offsets are as in a PlainStay.
struct alignas(16) ScoredStay {
  int stay;
  unsigned leave_head;
  unsigned start_tail;
  unsigned term;  ///< Among the rows of write_terms().
};

struct EventRows {
  int head;
  int tail;
};

/// A lag that the sweep of its choice does not cover.
struct LaneLag {
  static constexpr int kAlways = -1;

  EventRows from;
  EventRows to;
  int option;  ///< The row of the stay that must be taken for the lag to bind, or kAlways.
  Time length;
};

struct LanePenalty : Penalty {
  EventRows rows;
};

struct LaneJob {
  EventRows end;
  TableRange scored;  ///< Its stays on machines that order all pairs.
};

/// Bits of one row of the selection that set the same bits of another. Offsets are as in a PlainStay, and the
/// mask stands in both halves.
struct alignas(16) LaneImplication {
  unsigned from;
  unsigned to;
  std::uint32_t mask;
};

/// Two positions that a sorting network compares.
struct Exchange {
  int low;
  int high;
};

/// One node of a block.
template <typename T>
struct NodeRows {
  T* first;
  int stride = 1;

  constexpr T& operator[](int row) const { return first[row * stride]; }
};

struct LaneShop {
  int rows = 0;
  int scratch_rows = 0;
  int group = 0;
  int groups = 0;
  int most_stays = 0;      ///< Of one machine.
  bool is_single = false;  ///< Whether the loops for one closely fitting group are used.
  bool is_textbook = true;
  bool swaps = true;
  bool is_sum = false;
  /// Implications, edge finding and full sets. Without them, a lane deduces nothing that Node does not.
  bool beyond_node = true;
  bool is_serial = false;      ///< A team visits one stay at a time, as a core does.
  bool has_conflicts = false;  ///< Whether any decision is left to ConflictChooser.
  /// Unless the graph is a textbook one, every event of a plan is before this time, and no time in the tables
  /// is above it. Tails then count back from this time, so that a deadline can be written as a tail.
  Time horizon = 0;
  Time latest_end = 0;  ///< Graph::horizon().
  Time tolerance = 0;   ///< A lane hardly moves if its heads and tails together rise by no more.

  std::span<const LaneMachine> machines;
  std::span<const LaneStay> stays;
  std::span<const LaneChoice> choices;
  std::span<const LaneJob> jobs;
  std::span<const EventRows> events;
  std::span<const LaneLag> lags;
  std::span<const LanePenalty> penalties;
  std::span<const PlainStay> plain_stays;  ///< By choice.
  std::span<const AwaitedStart> starts;    ///< Likewise, if swaps are forbidden.
  std::span<const int> holders;            ///< By group: a bit per stay whose leave can lie on a cycle.
  std::span<const int> stays_on;
  std::span<const int> companions;
  std::span<const ScoredStay> scored;
  std::span<const int> crowded_machines;  ///< Those that can be full.
  std::span<const LanePair> pairs;
  std::span<const Rivals> rivals;
  std::span<const DownWindow> down;
  std::span<const LaneImplication> implications;
  std::span<const TableRange> implication_sets;  ///< No two use the same row.
  std::span<const Exchange> exchanges;

  constexpr const LaneStay& stay_at(const LaneMachine& machine, int position) const {
    return stays[stays_on[machine.first_stay + position]];
  }

  /// What no head plus tail may reach, under this bound on the value.
  constexpr Time time_bound(Time bound) const { return is_textbook ? bound : horizon; }

  /// Edge finding costs about three sweeps, and pays only on a machine whose own bound is within a tenth of
  /// the node's.
  constexpr bool finds_edges_on(const LaneMachine& machine, Time bound) const {
    return beyond_node && !is_sum && machine.bound >= bound - bound / 10;
  }

  template <typename T>
  BLOCKSHOP_DEVICE void select(NodeRows<T> node, Decision decision) const {
    const LaneStay& first = stays[decision.first];
    if (decision.kind != Decision::kTake && decision.kind != Decision::kDrop) {
      T& bits = node[first.row_of(decision.kind, stays[decision.second])];
      bits = static_cast<T>(bits | first.bit);
      return;
    }
    const LaneChoice& choice = choices[first.choice];
    for (int stay = choice.first_stay; stay < choice.end_stay; ++stay)
      if ((stay == decision.first) == (decision.kind == Decision::kDrop))
        node[stays[stay].option] = kDroppedOption;
  }

  /// Not for kTake.
  template <typename T>
  BLOCKSHOP_DEVICE bool is_selected(NodeRows<T> node, Decision decision) const {
    const LaneStay& first = stays[decision.first];
    if (decision.kind == Decision::kDrop) return node[first.option] == kDroppedOption;
    return (node[first.row_of(decision.kind, stays[decision.second])] & first.bit) != 0;
  }

  /// The objective, if each event is at its head.
  template <typename T>
  BLOCKSHOP_DEVICE Time value(NodeRows<T> node) const {
    Time value = 0;
    for (const LanePenalty& penalty : penalties) {
      const Time time = std::min<Time>(node[penalty.rows.head], latest_end);
      value = is_sum ? value + penalty.at(time) : std::max(value, time);
    }
    return value;
  }
};

}  // namespace blockshop

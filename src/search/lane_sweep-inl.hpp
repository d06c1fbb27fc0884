// Heads, tails and immediate selection on vector lanes: the inner loop of every proof. Included once per
// target.
#if defined(BLOCKSHOP_LANE_SWEEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_SWEEP_INL
#undef BLOCKSHOP_LANE_SWEEP_INL
#else
#define BLOCKSHOP_LANE_SWEEP_INL
#endif

#include "search/lane_ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

/// What a sweep needs to know of a stay. Positions count values from the start of the block.
struct Visit {
  std::ptrdiff_t start_head;
  std::ptrdiff_t leave_head;
  std::ptrdiff_t start_tail;
  std::ptrdiff_t leave_tail;
  std::ptrdiff_t leave_heads;  // of its machine
  std::ptrdiff_t own_before;   // its row for group 0
  std::ptrdiff_t all_before;   // the machine's rows for its own group
  int places;
  int own_group;
  Time own_bit;
  Time duration;
};

template <typename T>
Visit visit_of(const LaneLayout& layout, int stay) {
  const Graph& graph = layout.graph();
  const int place = graph.stay(stay).place;
  const LaneLayout::Machine& machine = layout.machines()[graph.stay(stay).machine];
  const auto at = [](int row) { return std::ptrdiff_t{row} * kLanes<T>; };
  return {at(layout.head_row(graph.start(stay))),
          at(layout.head_row(graph.leave(stay))),
          at(layout.tail_row(graph.start(stay))),
          at(layout.tail_row(graph.leave(stay))),
          at(machine.leave_heads),
          at(machine.before + place),
          at(layout.row_of({stay, stay}) - place),
          machine.places,
          place / layout.group(),
          layout.bit_of({stay, stay}),
          graph.stay(stay).duration};
}

/// Heads and tails are capped at the bound, and the bound is below half of T's range, so no sum overflows.
/// The size of a group is a constant so that its loops unroll; `kSingle` says that no machine has two groups.
template <typename T, int kGroup, bool kSingle>
LaneSweep sweep_lanes(T* rows, std::span<const Visit> visits, Time bound) {
  using V = Vector<T>;
  const V cap = all<T>(bound);
  const V most = all<T>(bound - 1);
  V moved = all<T>(0);

  for (const Visit& stay : visits) {
    const int places = kSingle ? kGroup : stay.places;
    const V duration = all<T>(stay.duration);
    const V old_start = load(rows + stay.start_head);
    const V old_leave = load(rows + stay.leave_head);
    const V room = hn::Sub(most, old_leave);
    const T* leaves = rows + stay.leave_heads;
    T* own_before = rows + stay.own_before;
    V start[2] = {old_start, old_start};  // two chains, so that one need not wait for the other
    for (int group = 0; group * kGroup < places; ++group) {
      V forced = all<T>(0);
      HWY_UNROLL(16)
      for (int other = 0; other < kGroup; ++other)
        forced = set_where<T>(hn::Gt(load(leaves, places + other), room), forced, all<T>(1 << other));
      if (kSingle || group == stay.own_group) forced = hn::AndNot(all<T>(stay.own_bit), forced);
      const V before = hn::Or(load(own_before), forced);
      store(before, own_before);
      HWY_UNROLL(16)
      for (int other = 0; other < kGroup; ++other)
        start[other % 2] =
            max_where<T>(hn::TestBit(before, all<T>(1 << other)), start[other % 2], load(leaves, other));
      leaves += kGroup * kLanes<T>;
      own_before += places * kLanes<T>;
    }
    const V new_start = hn::Max(start[0], start[1]);
    const V new_leave = hn::Min(hn::Max(old_leave, hn::Add(new_start, duration)), cap);
    store(new_start, rows + stay.start_head);
    store(new_leave, rows + stay.leave_head);
    moved = hn::Or(moved, hn::Xor(old_start, new_start));
    moved = hn::Or(moved, hn::Xor(old_leave, new_leave));
  }

  V longest = all<T>(0);
  for (auto next = visits.rbegin(); next != visits.rend(); ++next) {
    const Visit& stay = *next;
    const int places = kSingle ? kGroup : stay.places;
    const V own_bit = all<T>(stay.own_bit);
    const V old_leave = load(rows + stay.leave_tail);
    const V old_start = load(rows + stay.start_tail);
    const T* starts = rows + stay.leave_heads + places * kLanes<T>;
    const T* before = rows + stay.all_before;
    V leave[2] = {old_leave, old_leave};
    for (int first = 0; first < places; first += kGroup) {
      HWY_UNROLL(16)
      for (int other = 0; other < kGroup; ++other)
        leave[other % 2] =
            max_where<T>(hn::TestBit(load(before, other), own_bit), leave[other % 2], load(starts, other));
      starts += kGroup * kLanes<T>;
      before += kGroup * kLanes<T>;
    }
    const V new_leave = hn::Max(leave[0], leave[1]);
    const V new_start = hn::Min(hn::Max(old_start, hn::Add(new_leave, all<T>(stay.duration))), cap);
    store(new_leave, rows + stay.leave_tail);
    store(new_start, rows + stay.start_tail);
    moved = hn::Or(moved, hn::Xor(old_start, new_start));
    moved = hn::Or(moved, hn::Xor(old_leave, new_leave));
    longest = hn::Max(longest, hn::Add(new_start, load(rows + stay.start_head)));
    longest = hn::Max(longest, hn::Add(new_leave, load(rows + stay.leave_head)));
  }
  return {bits_of<T>(hn::Gt(longest, most)), nonzero<T>(moved)};
}

template <typename T>
struct Sweeper {
  int group;
  LaneSweep (*sweep)(T*, std::span<const Visit>, Time);
};

/// Small machines on narrow lanes, where proofs are within reach, get a closely fitting loop.
template <typename T>
Sweeper<T> sweeper_for(const Graph& graph) {
  if constexpr (sizeof(T) == 2 && HWY_TARGET != HWY_SCALAR) {
    std::size_t most = 0;
    for (int machine = 0; machine < graph.machines(); ++machine)
      most = std::max(most, graph.stays_on(machine).size());
    if (most <= 8) return {8, sweep_lanes<T, 8, true>};
    if (most <= 10) return {10, sweep_lanes<T, 10, true>};
    if (most <= 12) return {12, sweep_lanes<T, 12, true>};
    if (most <= 14) return {14, sweep_lanes<T, 14, true>};
    if (most <= 15) return {15, sweep_lanes<T, 15, true>};
  }
  switch (LaneLayout::best_group(graph, std::array{4, 10, 16})) {
    case 4:
      return {4, sweep_lanes<T, 4, false>};
    case 10:
      return {10, sweep_lanes<T, 10, false>};
    default:
      return {16, sweep_lanes<T, 16, false>};
  }
}

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

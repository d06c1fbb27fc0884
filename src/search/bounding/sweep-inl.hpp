// Heads, tails and immediate selection: the inner loop of every proof.
#if defined(BLOCKSHOP_LANE_SWEEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_SWEEP_INL
#undef BLOCKSHOP_LANE_SWEEP_INL
#else
#define BLOCKSHOP_LANE_SWEEP_INL
#endif

#include "search/bounding/batch.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

/// What a sweep has seen so far.
template <typename T>
struct SweepTotals {
  Vector<T> rise;  // of heads and tails together
  Vector<T> longest;
};

/// The largest of `best` and those of a group's rows for which `bits_at(index)` has `bit_at(index)`.
template <typename T, int kGroup, typename BitsAt, typename BitAt>
HWY_INLINE Vector<T> max_of_selected(Vector<T> best, const T* rows, BitsAt bits_at, BitAt bit_at) {
  constexpr bool kLowBits = kGroup < 16;
  Vector<T> chains[kChains];
  chains[0] = best;
  HWY_UNROLL(16)
  for (int index = 0; index < kGroup; ++index) {
    Vector<T>& chain = chains[index % kChains];
    chain = index > 0 && index < kChains
                ? if_bit<T, kLowBits>(bits_at(index), bit_at(index), load(rows, index))
                : max_if_bit<T, kLowBits>(bits_at(index), bit_at(index), chain, load(rows, index));
  }
  HWY_UNROLL(16)
  for (int index = 1; index < kChains; ++index)
    chains[kGroup % kChains] = hn::Max(chains[kGroup % kChains], chains[(kGroup + index) % kChains]);
  return chains[kGroup % kChains];
}

/// The members of a team visit neighbours in the order, and all read before any writes. A member sits out
/// where follow_time() has left a gap.
HWY_INLINE bool is_visited(const Visit& stay) { return !kHasTeams || stay.places > 0; }

/// The size of a group is a constant so that its loops unroll; `kSingle` says that no machine has two groups.
template <typename T, int kGroup, bool kSingle>
HWY_NOINLINE void sweep_heads(T* rows, std::span<const Visit> visits, Time bound, SweepTotals<T>& totals) {
  using V = Vector<T>;
  const V most = all<T>(bound - 1);
  V bits[kGroup];
  HWY_UNROLL(16)
  for (int other = 0; other < kGroup; ++other) bits[other] = in_register<T>(all<T>(1 << other));
  V rise = totals.rise;
  for (int index = team_member(); index < static_cast<int>(visits.size()); index += team_size()) {
    VisitInHand stay = visits[index];
    V start = all<T>(0);
    V old_leave = start;
    if (is_visited(stay)) {
      const int places = kSingle ? kGroup : stay.places;
      const V old_start = start = load(rows + stay.start_head);
      old_leave = load(rows + stay.leave_head);
      const V room = hn::Sub(most, old_leave);
      const T* leaves = rows + stay.leave_heads;
      T* own_before = rows + stay.own_before;
      BLOCKSHOP_ROLLED
      for (int group = 0; group * kGroup < places; ++group) {
        V forced = bits_above<T, kGroup>(room, leaves + places * kLanes<T>, bits);
        if (kSingle || group == stay.own_group) forced = hn::AndNot(spread<T>(stay.own_bit), forced);
        const V before = hn::Or(load(own_before), forced);
        start = max_of_selected<T, kGroup>(
            start, leaves, [&](int) HWY_ATTR { return before; },
            [&](int other) HWY_ATTR { return bits[other]; });
        store(before, own_before);
        leaves += kGroup * kLanes<T>;
        own_before += places * kLanes<T>;
      }
      rise = add_times<T>(rise, hn::Sub(start, old_start));
    }
    meet_team();
    if (is_visited(stay)) {
      store(hn::Max(old_leave, add_times<T>(start, spread<T>(stay.duration))), rows + stay.leave_head);
      store(start, rows + stay.start_head);
    }
    meet_team();
  }
  totals.rise = rise;
}

/// Takes the visits in reverse.
template <typename T, int kGroup, bool kSingle>
HWY_NOINLINE void sweep_tails(T* rows, std::span<const Visit> visits, SweepTotals<T>& totals) {
  using V = Vector<T>;
  V rise = totals.rise;
  V longest = totals.longest;
  for (int index = static_cast<int>(visits.size()) - 1 - team_member(); index >= 0; index -= team_size()) {
    VisitInHand stay = visits[index];
    V leave = all<T>(0);
    V start = leave;
    if (is_visited(stay)) {
      const int places = kSingle ? kGroup : stay.places;
      const V own_bit = spread<T>(stay.own_bit);
      const V old_leave = leave = load(rows + stay.leave_tail);
      const T* starts = rows + stay.leave_heads + places * kLanes<T>;
      const T* before = rows + stay.all_before;
      BLOCKSHOP_ROLLED
      for (int first = 0; first < places; first += kGroup) {
        leave = max_of_selected<T, kGroup>(
            leave, starts, [&](int other) HWY_ATTR { return load(before, other); },
            [&](int) HWY_ATTR { return own_bit; });
        starts += kGroup * kLanes<T>;
        before += kGroup * kLanes<T>;
      }
      start = hn::Max(load(rows + stay.start_tail), add_times<T>(leave, spread<T>(stay.duration)));
      longest = hn::Max(longest, add_times<T>(start, load(rows + stay.start_head)));
      rise = add_times<T>(rise, hn::Sub(leave, old_leave));
    }
    meet_team();
    if (is_visited(stay)) {
      store(leave, rows + stay.leave_tail);
      store(start, rows + stay.start_tail);
    }
    meet_team();
  }
  totals = {rise, longest};
}

template <typename T, bool kForwards, int kGroup, bool kSingle>
HWY_INLINE void sweep_groups(T* rows, std::span<const Visit> visits, Time bound, SweepTotals<T>& totals) {
  if constexpr (kForwards) {
    sweep_heads<T, kGroup, kSingle>(rows, visits, bound, totals);
  } else {
    sweep_tails<T, kGroup, kSingle>(rows, visits, totals);
  }
}

/// There is a loop for each size of group that LaneLayout may choose.
template <typename T, bool kForwards>
HWY_INLINE void sweep_plain(const LaneShop& shop, T* rows, std::span<const Visit> visits, Time bound,
                            SweepTotals<T>& totals) {
  if (visits.empty()) return;
  if constexpr (sizeof(T) == 2) {
    if (shop.is_single) {
      if (shop.group == 8) return sweep_groups<T, kForwards, 8, true>(rows, visits, bound, totals);
      if (shop.group == 10) return sweep_groups<T, kForwards, 10, true>(rows, visits, bound, totals);
      if (shop.group == 12) return sweep_groups<T, kForwards, 12, true>(rows, visits, bound, totals);
      if (shop.group == 14) return sweep_groups<T, kForwards, 14, true>(rows, visits, bound, totals);
      return sweep_groups<T, kForwards, 15, true>(rows, visits, bound, totals);
    }
  }
  if (shop.group == 4) return sweep_groups<T, kForwards, 4, false>(rows, visits, bound, totals);
  if (shop.group == 10) return sweep_groups<T, kForwards, 10, false>(rows, visits, bound, totals);
  return sweep_groups<T, kForwards, 16, false>(rows, visits, bound, totals);
}

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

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

/// The subteams of a team visit neighbours in the order, and all read before any writes. A subteam is idle
/// where follow_time() has left a gap.
HWY_INLINE bool is_visited(const PlainStay& stay) { return !kHasTeams || stay.positions > 0; }

/// The size of a group is a constant so that its loops unroll; `kSingle` says that no machine has two groups.
template <typename T, int kGroup, bool kSingle>
HWY_NOINLINE void sweep_heads(T* rows, std::span<const PlainStay> plain_stays, Time bound,
                              SweepTotals<T>& totals) {
  using V = Vector<T>;
  const V most = all<T>(bound - 1);
  V bits[kGroup];
  HWY_UNROLL(16)
  for (int other = 0; other < kGroup; ++other) bits[other] = in_register<T>(all<T>(1 << other));
  V rise = totals.rise;
  const PlainStay* visit = plain_stays.data() + own_subteam<T>();
  for (int left = static_cast<int>(plain_stays.size()); left > 0;
       left -= subteams<T>(), visit += subteams<T>()) {
    PlainStayInHand stay = *visit;
    V start = all<T>(0);
    V old_leave = start;
    if (is_visited(stay)) {
      const int positions = kSingle ? kGroup : stay.positions;
      const V old_start = start = load(at_byte(rows, stay.start_head));
      old_leave = load(at_byte(rows, stay.leave_head));
      const V room = room_after<T>(most, old_leave);
      const T* leaves = at_byte(rows, stay.leave_heads);
      T* own_before = at_byte(rows, stay.own_before);
      BLOCKSHOP_ROLLED
      for (int group = 0; group * kGroup < positions; ++group) {
        V forced = bits_above<T, kGroup>(room, leaves + positions * kLanes<T>, bits);
        if (kSingle || group == stay.own_group) forced = hn::AndNot(spread<T>(stay.own_bit), forced);
        const V before = hn::Or(load(own_before), forced);
        start = max_of_selected<T, kGroup>(
            start, leaves, [&](int) HWY_ATTR { return before; },
            [&](int other) HWY_ATTR { return bits[other]; });
        store(before, own_before);
        leaves += kGroup * kLanes<T>;
        own_before += positions * kLanes<T>;
      }
      rise = add_times<T>(rise, hn::Sub(start, old_start));
    }
    meet_team();
    if (is_visited(stay)) {
      store(hn::Max(old_leave, add_times<T>(start, spread<T>(stay.duration))),
            at_byte(rows, stay.leave_head));
      store(start, at_byte(rows, stay.start_head));
    }
    meet_team();
  }
  totals.rise = rise;
}

/// Raises the tails, going through the stays in reverse order.
template <typename T, int kGroup, bool kSingle>
HWY_NOINLINE void sweep_tails(T* rows, std::span<const PlainStay> plain_stays, SweepTotals<T>& totals) {
  using V = Vector<T>;
  V rise = totals.rise;
  V longest = totals.longest;
  const PlainStay* visit = plain_stays.data() + plain_stays.size() + own_subteam<T>();
  for (int left = static_cast<int>(plain_stays.size()); left > 0; left -= subteams<T>()) {
    PlainStayInHand stay = *(visit -= subteams<T>());
    V leave = all<T>(0);
    V start = leave;
    if (is_visited(stay)) {
      const int positions = kSingle ? kGroup : stay.positions;
      const V own_bit = spread<T>(stay.own_bit);
      const V old_leave = leave = load(at_byte(rows, stay.leave_tail));
      const T* starts = at_byte(rows, stay.leave_heads) + positions * kLanes<T>;
      const T* before = at_byte(rows, stay.all_before);
      BLOCKSHOP_ROLLED
      for (int first = 0; first < positions; first += kGroup) {
        leave = max_of_selected<T, kGroup>(
            leave, starts, [&](int other) HWY_ATTR { return load(before, other); },
            [&](int) HWY_ATTR { return own_bit; });
        starts += kGroup * kLanes<T>;
        before += kGroup * kLanes<T>;
      }
      start = hn::Max(load(at_byte(rows, stay.start_tail)), add_times<T>(leave, spread<T>(stay.duration)));
      longest = hn::Max(longest, add_times<T>(start, load(at_byte(rows, stay.start_head))));
      rise = add_times<T>(rise, hn::Sub(leave, old_leave));
    }
    meet_team();
    if (is_visited(stay)) {
      store(leave, at_byte(rows, stay.leave_tail));
      store(start, at_byte(rows, stay.start_tail));
    }
    meet_team();
  }
  totals = {rise, longest};
}

template <typename T, bool kForwards, int kGroup, bool kSingle>
HWY_INLINE void sweep_groups(T* rows, std::span<const PlainStay> plain_stays, Time bound,
                             SweepTotals<T>& totals) {
  using P = Packed<T>;
  SweepTotals<P> seen{all<P>(0), all<P>(0)};
  meet_team();
  if constexpr (kForwards) {
    sweep_heads<P, kGroup, kSingle>(packed(rows), plain_stays, bound, seen);
  } else {
    sweep_tails<P, kGroup, kSingle>(packed(rows), plain_stays, seen);
    const auto later = [](auto a, auto b) HWY_ATTR { return hn::Max(a, b); };
    totals.longest = later(totals.longest, unpacked<T>(seen.longest, later));
  }
  const auto sum = [](auto a, auto b) HWY_ATTR { return add_times<T>(a, b); };
  totals.rise = sum(totals.rise, unpacked<T>(seen.rise, sum));
}

/// There is a loop for each size of group that LaneLayout may choose.
template <typename T, bool kForwards>
HWY_INLINE void sweep_plain(const LaneShop& shop, T* rows, std::span<const PlainStay> plain_stays, Time bound,
                            SweepTotals<T>& totals) {
  if (plain_stays.empty()) return;
  if constexpr (sizeof(T) == 2) {
    if (shop.is_single) {
      if (shop.group == 8) return sweep_groups<T, kForwards, 8, true>(rows, plain_stays, bound, totals);
      if (shop.group == 10) return sweep_groups<T, kForwards, 10, true>(rows, plain_stays, bound, totals);
      if (shop.group == 12) return sweep_groups<T, kForwards, 12, true>(rows, plain_stays, bound, totals);
      if (shop.group == 14) return sweep_groups<T, kForwards, 14, true>(rows, plain_stays, bound, totals);
      return sweep_groups<T, kForwards, 15, true>(rows, plain_stays, bound, totals);
    }
  }
  if (shop.group == 4) return sweep_groups<T, kForwards, 4, false>(rows, plain_stays, bound, totals);
  if (shop.group == 10) return sweep_groups<T, kForwards, 10, false>(rows, plain_stays, bound, totals);
  return sweep_groups<T, kForwards, 16, false>(rows, plain_stays, bound, totals);
}

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

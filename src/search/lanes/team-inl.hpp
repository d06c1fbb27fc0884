// How the bounding shares out its work on a core, where one thread does it all. See gpu/team.cuh.
#if defined(BLOCKSHOP_LANE_TEAM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_TEAM_INL
#undef BLOCKSHOP_LANE_TEAM_INL
#else
#define BLOCKSHOP_LANE_TEAM_INL
#endif

#include "search/lanes/ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

inline constexpr bool kHasTeams = false;
constexpr int team_size() { return 1; }
constexpr int team_member() { return 0; }
inline void meet_team() {}

template <typename T>
using Packed = T;

template <typename T>
constexpr int subteams() {
  return 1;
}

template <typename T>
constexpr int own_subteam() {
  return 0;
}

template <typename T>
T* packed(T* rows) {
  return rows;
}

template <typename T, typename Combine>
HWY_INLINE Vector<T> unpacked(Vector<T> value, Combine /*combine*/) {
  return value;
}

template <typename T>
HWY_INLINE Vector<T> max_over_team(Vector<T> value) {
  return value;
}

template <typename T>
HWY_INLINE Vector<T> min_over_team(Vector<T> value) {
  return value;
}

template <typename T>
HWY_INLINE Vector<T> sum_over_team(Vector<T> value) {
  return value;
}

template <typename T>
HWY_INLINE Vector<T> or_over_team(Vector<T> value) {
  return value;
}

template <typename Work>
HWY_INLINE LaneSweep by_leader(Work work) {
  return work();
}

template <typename Item>
std::span<Item> own(std::span<Item> items) {
  return items;
}

template <typename Item>
std::span<Item> own_in_lane(std::span<Item> items) {
  return items;
}

inline void add_once(int& sum, int value) { sum += value; }

template <typename Work>
void for_each_index(int count, Work work) {
  for (int index = 0; index < count; ++index) work(index);
}

/// `order` holds each index once. The lower index wins a tie.
inline void sort_indices(std::span<int> order, std::span<const Time> keys) {
  std::sort(order.begin(), order.end(),
            [&](int a, int b) { return std::pair(keys[a], a) < std::pair(keys[b], b); });
}

/// `work(lane)` answers for that lane in bit 0 of each mask.
template <typename Work>
HWY_INLINE LaneSweep in_each_lane(LaneMask lanes, Work work) {
  LaneSweep together;
  for (; lanes != 0; lanes &= lanes - 1) {
    const int lane = lowest_lane(lanes);
    const LaneSweep one = work(lane);
    together |= {one.dead << lane, one.moving << lane, one.rising_fast << lane};
  }
  return together;
}

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

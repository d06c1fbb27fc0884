// Finds swaps.
#if defined(BLOCKSHOP_LANE_CYCLES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_CYCLES_INL
#undef BLOCKSHOP_LANE_CYCLES_INL
#else
#define BLOCKSHOP_LANE_CYCLES_INL
#endif

#include "search/bounding/batch.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

/// Which of these lanes have a cycle of no length. Those that so many passes leave undecided are `moving`.
///
/// It peels off the stays whose start waits for nothing. What is left lies on or behind a cycle. Only arcs of
/// no length count, which keeps the chains short; longer cycles show in the heads. It sees only fixed stays.
template <typename T>
BLOCKSHOP_DEVICE LaneSweep find_swaps(const LaneShop& shop, std::span<const AwaitedStart> starts,
                                      const T* rows, T* scratch, LaneMask lanes, int most_passes) {
  using V = Vector<T>;
  T* const holding = scratch;  // by group: a bit per stay that has not left its machine
  T* const left = scratch + shop.groups * kLanes<T>;  // by stay: all ones until it is peeled
  const auto release = [&](const AwaitedStart::Hold& hold, V unless) HWY_ATTR {
    store(hn::AndNot(hn::AndNot(unless, spread<T>(hold.bit)), load(holding, hold.group)), holding,
          hold.group);
  };
  for (const AwaitedStart& start : starts) store(all<T>(-1), left, start.stay);
  BLOCKSHOP_ROLLED
  for (int group = 0; group < shop.groups; ++group) store(all<T>(shop.holders[group]), holding, group);
  for (int pass = 1;; ++pass) {
    V any_left = all<T>(0);
    V peeled = all<T>(0);
    for (const AwaitedStart& start : starts) {
      const T* before = rows + start.before * kLanes<T>;
      V waits = hn::And(load(before), load(holding, start.first_group));
      BLOCKSHOP_ROLLED
      for (int group = start.first_group + 1; group < start.end_group; ++group) {
        before += start.positions * kLanes<T>;
        waits = hn::OrAnd(waits, load(before), load(holding, group));
      }
      if (start.follows_at_once) waits = hn::Or(waits, load(left, start.stay - 1));
      const V remains = hn::VecFromMask(Tag<T>(), hn::Ne(waits, all<T>(0)));
      peeled = hn::Or(peeled, hn::Xor(remains, load(left, start.stay)));
      any_left = hn::Or(any_left, remains);
      store(remains, left, start.stay);
      release(start.previous, remains);
      if (start.ends_at_once) release(start.own, remains);
    }
    lanes &= nonzero<T>(any_left);
    const LaneMask undecided = lanes & nonzero<T>(peeled);
    if (undecided == 0 || pass == most_passes) return {lanes & ~undecided, undecided};
  }
}

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

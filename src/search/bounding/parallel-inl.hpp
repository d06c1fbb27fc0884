// What the number of a machine's units implies.
#if defined(BLOCKSHOP_LANE_PARALLEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_PARALLEL_INL
#undef BLOCKSHOP_LANE_PARALLEL_INL
#else
#define BLOCKSHOP_LANE_PARALLEL_INL
#endif

#include "search/bounding/rules-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

/// Take as many stays as there are units, of which none hands over to another. Any further stay must come
/// before or after one of them. Such sets are grown greedily, one from each stay.
template <typename T>
class FullSets {
  using V = Vector<T>;

 public:
  BLOCKSHOP_DEVICE FullSets(const LaneShop& shop, const LaneMachine& machine, T* scratch)
      : shop_(shop),
        machine_(machine),
        members_(scratch),
        candidates_(members_ + machine.groups * kLanes<T>),
        not_before_(candidates_ + machine.groups * kLanes<T>),
        not_after_(not_before_ + machine.stays * machine.groups * kLanes<T>) {}

  BLOCKSHOP_DEVICE void follow(T* rows, SweepTotals<T>& totals) const {
    read_refusals(rows);
    for (int seed = 0; seed < machine_.stays; ++seed) {
      const Mask<T> is_full = grow_set(rows, seed);
      if (hn::AllFalse(Tag<T>(), is_full)) continue;
      push_past_set<true>(rows, is_full, totals);
      push_past_set<false>(rows, is_full, totals);
    }
  }

 private:
  BLOCKSHOP_DEVICE void read_refusals(const T* rows) const {
    const int groups = machine_.groups;
    const int size = shop_.group;
    for (int position = 0; position < machine_.stays; ++position) {
      const LaneStay& stay = shop_.stay_at(machine_, position);
      const V own_bit = all<T>(stay.bit);
      for (int group = 0; group < groups; ++group) {
        V refused = all<T>(0);
        BLOCKSHOP_ROLLED
        for (int other = std::min(machine_.stays, (group + 1) * size) - 1; other >= group * size; --other)
          refused =
              hn::Sub(hn::Add(refused, refused),
                      hn::VecFromMask(Tag<T>(), has_bit<T>(load(rows, stay.refusing + other), own_bit)));
        const V rivals = hn::And(all<T>(shop_.rivals[stay.first_rivals + group].exact),
                                 load(rows, machine_.taken + group));
        store(hn::And(refused, rivals), not_before_, position * groups + group);
        store(hn::And(load(rows, machine_.refused + group * machine_.positions + position), rivals),
              not_after_, position * groups + group);
      }
    }
  }

  BLOCKSHOP_DEVICE Mask<T> grow_set(const T* rows, int seed) const {
    const int groups = machine_.groups;
    const V zero = all<T>(0);
    BLOCKSHOP_ROLLED
    for (int group = 0; group < groups; ++group) {
      store(zero, members_, group);
      store(load(rows, machine_.taken + group), candidates_, group);
    }
    V missing = all<T>(machine_.units);
    for (int step = 0; step < machine_.stays; ++step) {
      const int position = seed + step - (seed + step < machine_.stays ? 0 : machine_.stays);
      const LaneStay& stay = shop_.stay_at(machine_, position);
      const V bit = all<T>(stay.bit);
      const Mask<T> joins = hn::And(has_bit<T>(load(candidates_, stay.group), bit), hn::Gt(missing, zero));
      missing = hn::Add(missing, hn::VecFromMask(Tag<T>(), joins));
      if (step == 0) missing = hn::IfThenElse(joins, missing, all<T>(-1));
      store(hn::Or(load(members_, stay.group), hn::IfThenElseZero(joins, bit)), members_, stay.group);
      V left = zero;
      BLOCKSHOP_ROLLED
      for (int group = 0; group < groups; ++group) {
        const int row = position * groups + group;
        const V old = load(candidates_, group);
        const V apart = hn::And(old, hn::And(load(not_before_, row), load(not_after_, row)));
        store(hn::IfThenElse(joins, apart, old), candidates_, group);
        left = hn::Or(left, load(candidates_, group));
      }
      if (hn::AllFalse(Tag<T>(), hn::And(hn::Gt(missing, zero), hn::Ne(left, zero)))) break;
    }
    return hn::Eq(missing, zero);
  }

  /// A stay that comes before none of the set begins after the first one that may hand over to it.
  template <bool kForwards>
  BLOCKSHOP_DEVICE void push_past_set(T* rows, Mask<T> is_full, SweepTotals<T>& totals) const {
    const int groups = machine_.groups;
    const T* not_ahead = kForwards ? not_before_ : not_after_;
    const T* not_behind = kForwards ? not_after_ : not_before_;
    const int ends = kForwards ? machine_.leave_heads : machine_.start_tails;
    for (int position = 0; position < machine_.stays; ++position) {
      V ahead = all<T>(0);
      BLOCKSHOP_ROLLED
      for (int group = 0; group < groups; ++group)
        ahead = hn::Or(ahead, hn::AndNot(load(not_ahead, position * groups + group), load(members_, group)));
      const Mask<T> is_behind = hn::And(is_full, hn::Eq(ahead, all<T>(0)));
      if (hn::AllFalse(Tag<T>(), is_behind)) continue;
      const LaneStay& stay = shop_.stay_at(machine_, position);
      const LanePair* pairs = &shop_.pairs[stay.first_pair];
      V least = all<T>(shop_.horizon);
      for (int group = 0, other = 0; group < groups; ++group) {
        const V givers = hn::AndNot(load(not_behind, position * groups + group), load(members_, group));
        const int end = std::min(machine_.stays, other + shop_.group);
        BLOCKSHOP_ROLLED
        for (V bit = all<T>(1); other < end; ++other, bit = hn::Add(bit, bit)) {
          const V gap = all<T>(pairs[other].gap[kForwards ? 0 : 1]);
          least = hn::IfThenElse(has_bit<T>(givers, bit),
                                 hn::Min(least, add_times<T>(load(rows, ends + other), gap)), least);
        }
      }
      const V old = load(rows, begin_row<kForwards>(stay));
      const V raised = max_where<T>(is_behind, old, least);
      store(raised, rows, begin_row<kForwards>(stay));
      totals.rise = add_times<T>(totals.rise, hn::Sub(raised, old));
    }
  }

  const LaneShop& shop_;
  const LaneMachine& machine_;
  // By group.
  T* members_;
  T* candidates_;
  // By position and group: the rivals that it is refused to hand over to, and to take over from.
  T* not_before_;
  T* not_after_;
};

/// Finds the lanes in which the stays from some head on, or some tail, have more work than the units have
/// time.
template <typename T>
class OverloadFinder {
  using V = Vector<T>;

 public:
  BLOCKSHOP_DEVICE OverloadFinder(const LaneShop& shop, const LaneMachine& machine, T* scratch)
      : shop_(shop),
        machine_(machine),
        heads_(scratch),
        tails_(heads_ + machine.stays * kLanes<T>),
        lengths_(tails_ + machine.stays * kLanes<T>),
        least_heads_(lengths_ + machine.stays * kLanes<T>),
        least_tails_(least_heads_ + machine.stays * kLanes<T>) {}

  BLOCKSHOP_DEVICE LaneMask run(const T* rows) const {
    if (!machine_.can_be_full()) return 0;
    const V most = all<T>(shop_.horizon - 1);
    BLOCKSHOP_ROLLED
    for (int position = 0; position < machine_.stays; ++position) {
      const LaneStay& stay = shop_.stay_at(machine_, position);
      const Mask<T> is_taken = hn::Gt(load(rows, stay.option), all<T>(kOpenOption));
      const V blocked = hn::Sub(load(rows, stay.leave_head), hn::Sub(most, load(rows, stay.start_tail)));
      store(hn::IfThenElse(is_taken, load(rows, stay.start_head), all<T>(-1)), heads_, position);
      store(hn::IfThenElse(is_taken, load(rows, stay.leave_tail), all<T>(-1)), tails_, position);
      store(hn::Max(hn::Min(blocked, most), all<T>(stay.length)), lengths_, position);
    }
    LaneMask dead = 0;
    BLOCKSHOP_ROLLED
    for (const T* keys = heads_; keys != lengths_; keys += machine_.stays * kLanes<T>)
      for (int position = 0; position < machine_.stays; ++position)
        dead |= is_overloaded(keys, hn::Max(load(keys, position), all<T>(0)));
    return dead;
  }

 private:
  /// At best the units begin at the least heads of the set, and end at its least tails.
  BLOCKSHOP_DEVICE LaneMask is_overloaded(const T* keys, V threshold) const {
    const int units = machine_.units;
    const V horizon = all<T>(shop_.horizon);
    const auto keep_if_least = [&](T* least, V time) HWY_ATTR {
      BLOCKSHOP_ROLLED
      for (int unit = 0; unit < units; ++unit) {
        const V known = load(least, unit);
        store(hn::Min(known, time), least, unit);
        time = hn::Max(known, time);
      }
    };
    BLOCKSHOP_ROLLED
    for (int unit = 0; unit < units; ++unit) {
      store(horizon, least_heads_, unit);
      store(horizon, least_tails_, unit);
    }
    V work = all<T>(0);
    for (int position = 0; position < machine_.stays; ++position) {
      const Mask<T> is_out = hn::Lt(load(keys, position), threshold);
      work = add_times<T>(work, hn::IfThenZeroElse(is_out, load(lengths_, position)));
      keep_if_least(least_heads_, hn::IfThenElse(is_out, horizon, load(heads_, position)));
      keep_if_least(least_tails_, hn::IfThenElse(is_out, horizon, load(tails_, position)));
    }
    V time = all<T>(0);
    BLOCKSHOP_ROLLED
    for (int unit = 0; unit < units; ++unit) {
      const V outside = add_times<T>(load(least_heads_, unit), load(least_tails_, unit));
      time = add_times<T>(time, hn::Max(hn::Sub(all<T>(shop_.horizon - 1), outside), all<T>(0)));
    }
    return bits_of<T>(hn::Gt(work, time));
  }

  const LaneShop& shop_;
  const LaneMachine& machine_;
  // By position. A stay that is not taken has a negative head and tail.
  T* heads_;
  T* tails_;
  T* lengths_;
  // By unit.
  T* least_heads_;
  T* least_tails_;
};

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

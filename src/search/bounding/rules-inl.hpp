// What a sweep does for a choice that is not plain.
#if defined(BLOCKSHOP_LANE_RULES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_RULES_INL
#undef BLOCKSHOP_LANE_RULES_INL
#else
#define BLOCKSHOP_LANE_RULES_INL
#endif

#include "search/bounding/sweep-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

/// Heads, or tails with time reversed: the rows of the side where a stay begins, and where it ends.
template <bool kForwards>
HWY_INLINE int begin_row(const TimeRows& rows) {
  return kForwards ? rows.start_head : rows.leave_tail;
}

template <bool kForwards>
HWY_INLINE int end_row(const TimeRows& rows) {
  return kForwards ? rows.leave_head : rows.start_tail;
}

template <typename T>
class RuleSweeper {
  using V = Vector<T>;

 public:
  BLOCKSHOP_DEVICE explicit RuleSweeper(const LaneShop& shop) : shop_(shop) {}

  /// Each option gets its own times, and is dropped if they do not fit. The events get the least of the
  /// others.
  template <bool kForwards>
  BLOCKSHOP_DEVICE void visit(T* rows, const LaneChoice& choice, SweepTotals<T>& totals) const {
    const V old_begin = load(rows, begin_row<kForwards>(choice));
    const V old_end = load(rows, end_row<kForwards>(choice));
    const V horizon = all<T>(shop_.horizon);
    V least_begin = horizon;
    V least_end = horizon;
    V least_past_limit = horizon;
    for (const LaneStay& stay : stays_of(choice)) {
      const V limit = all<T>(stay.limit);
      V begin = hn::Max(old_begin, load(rows, begin_row<kForwards>(stay)));
      V end = hn::Max(old_end, load(rows, end_row<kForwards>(stay)));
      if (kForwards) begin = hn::Max(begin, hn::Sub(load(rows, choice.limited_head), limit));
      raise<kForwards>(rows, stay, begin, end);
      store(begin, rows, begin_row<kForwards>(stay));
      store(end, rows, end_row<kForwards>(stay));
      if (stay.is_optional) {
        const Mask<T> is_dropped = drop_if_late(rows, stay, totals);
        begin = hn::IfThenElse(is_dropped, horizon, begin);
        end = hn::IfThenElse(is_dropped, horizon, end);
        least_past_limit =
            hn::Min(least_past_limit, hn::IfThenElse(is_dropped, horizon, hn::Sub(end, limit)));
      } else {
        least_past_limit = hn::Sub(end, limit);
      }
      least_begin = hn::Min(least_begin, begin);
      least_end = hn::Min(least_end, end);
    }
    if (choice.has_options()) take_last_option(rows, choice, totals);
    store(least_begin = hn::Max(least_begin, old_begin), rows, begin_row<kForwards>(choice));
    store(least_end = hn::Max(least_end, old_end), rows, end_row<kForwards>(choice));
    totals.rise =
        add_times<T>(totals.rise, hn::Max(hn::Sub(least_begin, old_begin), hn::Sub(least_end, old_end)));
    if (kForwards) return;
    const V old_tail = load(rows, choice.limited_tail);
    const V tail = hn::Max(old_tail, least_past_limit);
    store(tail, rows, choice.limited_tail);
    totals.rise = add_times<T>(totals.rise, hn::Sub(tail, old_tail));
    totals.longest =
        hn::Max(totals.longest, hn::Max(add_times<T>(least_end, load(rows, choice.start_head)),
                                        add_times<T>(least_begin, load(rows, choice.leave_head))));
  }

  /// Passes heads forwards along each lag, and tails backwards.
  BLOCKSHOP_DEVICE void follow_lags(T* rows, SweepTotals<T>& totals) const {
    BLOCKSHOP_ROLLED
    for (const LaneLag& lag : shop_.lags) {
      const V option = lag.option == LaneLag::kAlways ? all<T>(kTakenOption) : load(rows, lag.option);
      const Mask<T> binds = hn::Gt(option, all<T>(kOpenOption));
      const auto pass = [&](int from, int to) HWY_ATTR {
        const V old = load(rows, to);
        const V reached = hn::Min(add_times<T>(load(rows, from), all<T>(lag.length)), all<T>(shop_.horizon));
        const V raised = max_where<T>(binds, old, reached);
        store(raised, rows, to);
        totals.rise = add_times<T>(totals.rise, hn::Sub(raised, old));
      };
      pass(lag.from.head, lag.to.head);
      pass(lag.to.tail, lag.from.tail);
    }
  }

 private:
  HWY_INLINE std::span<const LaneStay> stays_of(const LaneChoice& choice) const {
    return shop_.stays.subspan(choice.first_stay, choice.end_stay - choice.first_stay);
  }

  template <bool kForwards>
  HWY_INLINE void raise(T* rows, const LaneStay& stay, V& begin, V& end) const {
    const V length = all<T>(stay.length);
    end = hn::Max(end, add_times<T>(begin, length));
    if (stay.machine == LaneStay::kNoMachine) return;
    const LaneMachine& machine = shop_.machines[stay.machine];
    if (machine.is_parallel) {
      follow_rivals<kForwards, true>(rows, stay, machine, begin, end);
    } else {
      follow_rivals<kForwards, false>(rows, stay, machine, begin, end);
    }
    end = hn::Max(end, add_times<T>(begin, length));
    for (const DownWindow& down : machine.down[kForwards ? 0 : 1].of(shop_.down)) {
      const Mask<T> meets = hn::Gt(end, all<T>(down.from));
      if (hn::AllFalse(Tag<T>(), meets)) break;
      begin = max_where<T>(meets, begin, all<T>(down.to));
      end = hn::Max(end, add_times<T>(begin, length));
    }
  }

  /// Immediate selection, which on parallel units can only refuse hand-overs, and the arcs from the stays
  /// that are taken.
  template <bool kForwards, bool kParallel>
  HWY_INLINE void follow_rivals(T* rows, const LaneStay& stay, const LaneMachine& machine, V& begin,
                                V& end) const {
    const LanePair* pairs = &shop_.pairs[stay.first_pair];
    const int size = shop_.group;
    const V zero = all<T>(0);
    const V own_bit = all<T>(stay.bit);
    const T* after = rows + stay.after * kLanes<T>;
    const T* refusing = rows + stay.refusing * kLanes<T>;
    const T* ends = rows + (kForwards ? machine.leave_heads : machine.start_tails) * kLanes<T>;
    const T* tested = rows + (kParallel ? machine.leave_heads : machine.start_tails) * kLanes<T>;
    const V room = hn::Sub(all<T>(shop_.horizon - 1), kParallel ? load(rows, stay.start_tail) : end);
    for (int group = 0, first = 0; first < machine.stays; ++group, first += size) {
      const int count = std::min(size, machine.stays - first);
      const int own_row = group * machine.positions + stay.position;
      const V rivals = all<T>(shop_.rivals[stay.first_rivals + group].all);
      if (kForwards) {
        V forced = zero;
        for (int other = first + count - 1; other >= first; --other) {
          const Mask<T> is_late =
              hn::Gt(add_times<T>(load(tested, other), all<T>(pairs[other].gap[kParallel ? 0 : 1])), room);
          forced = hn::Sub(hn::Add(forced, forced), hn::VecFromMask(Tag<T>(), is_late));
        }
        const int row = (kParallel ? machine.refused : machine.before) + own_row;
        store(hn::OrAnd(load(rows, row), forced, rivals), rows, row);
      }
      const V taken = hn::And(load(rows, machine.taken + group), rivals);
      const V before = hn::And(taken, load(rows, machine.before + own_row));
      const V refused = kParallel ? hn::And(taken, load(rows, machine.refused + own_row)) : zero;
      V bit = all<T>(1);
      BLOCKSHOP_ROLLED
      for (int other = first; other < first + count; ++other, bit = hn::Add(bit, bit)) {
        const LanePair& pair = pairs[other];
        const auto names_stay = [&](const T* selection) HWY_ATTR {
          return hn::And(has_bit<T>(taken, bit), has_bit<T>(load(selection, other), own_bit));
        };
        begin = max_where<T>(kForwards ? has_bit<T>(before, bit) : names_stay(after), begin,
                             add_times<T>(load(ends, other), all<T>(pair.gap[kForwards ? 0 : 1])));
        if (!kParallel) continue;
        const V other_begin = load(rows, begin_row<kForwards>(shop_.stay_at(machine, other)));
        end = hn::Max(end,
                      hn::IfThenElseZero(kForwards ? names_stay(refusing) : has_bit<T>(refused, bit),
                                         add_times<T>(other_begin, all<T>(pair.overlap[kForwards ? 0 : 1]))));
      }
    }
  }

  /// A lane whose options change counts as rising fast, since other stays have yet to follow the change.
  HWY_INLINE void set_option(T* rows, int row, Mask<T> where, int value, SweepTotals<T>& totals) const {
    const V old = load(rows, row);
    const V now = hn::IfThenElse(where, all<T>(value), old);
    totals.rise =
        add_times<T>(totals.rise, hn::IfThenElseZero(hn::Ne(old, now), all<T>(shop_.tolerance + 1)));
    store(now, rows, row);
  }

  static HWY_INLINE Mask<T> is_dropped(const T* rows, const LaneStay& stay) {
    return hn::Lt(load(rows, stay.option), all<T>(kOpenOption));
  }

  HWY_INLINE Mask<T> drop_if_late(T* rows, const LaneStay& stay, SweepTotals<T>& totals) const {
    const V path = hn::Max(add_times<T>(load(rows, stay.start_head), load(rows, stay.start_tail)),
                           add_times<T>(load(rows, stay.leave_head), load(rows, stay.leave_tail)));
    Mask<T> is_out = hn::Gt(path, all<T>(shop_.horizon - 1));
    if (const std::span<const int> companions = stay.companions.of(shop_.companions); !companions.empty()) {
      Mask<T> is_useless = is_dropped(rows, shop_.stays[companions.front()]);
      BLOCKSHOP_ROLLED
      for (const int next : companions) is_useless = hn::And(is_useless, is_dropped(rows, shop_.stays[next]));
      is_out = hn::Or(is_out, is_useless);
    }
    set_option(rows, stay.option, is_out, kDroppedOption, totals);
    return is_dropped(rows, stay);
  }

  HWY_INLINE void take_last_option(T* rows, const LaneChoice& choice, SweepTotals<T>& totals) const {
    V left = all<T>(0);
    BLOCKSHOP_ROLLED
    for (const LaneStay& stay : stays_of(choice))
      left = add_times<T>(left, hn::IfThenZeroElse(is_dropped(rows, stay), all<T>(1)));
    BLOCKSHOP_ROLLED
    for (const LaneStay& stay : stays_of(choice)) {
      const Mask<T> is_taken = hn::AndNot(is_dropped(rows, stay), hn::Eq(left, all<T>(1)));
      set_option(rows, stay.option, is_taken, kTakenOption, totals);
      if (stay.machine == LaneStay::kNoMachine) continue;
      const int row = shop_.machines[stay.machine].taken + stay.group;
      store(hn::Or(load(rows, row), hn::IfThenElseZero(is_taken, all<T>(stay.bit))), rows, row);
    }
  }

  const LaneShop& shop_;
};

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

// What a sweep does for an operation that is not plain. Included once per target.
#if defined(BLOCKSHOP_LANE_RULES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_RULES_INL
#undef BLOCKSHOP_LANE_RULES_INL
#else
#define BLOCKSHOP_LANE_RULES_INL
#endif

#include "search/lanes/sweep-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

/// A stay's heads, or its tails with time reversed: the rows of the side where it begins, and where it ends.
template <bool kForwards>
std::pair<int, int> sides_of(const LaneLayout::StayRows& rows) {
  return kForwards ? std::pair(rows.start_head, rows.leave_head)
                   : std::pair(rows.leave_tail, rows.start_tail);
}

template <typename T>
class RuleSweeper {
  using V = Vector<T>;

 public:
  RuleSweeper(const LaneLayout& layout, const LaneRules& rules)
      : layout_(layout), graph_(layout.graph()), rules_(rules) {}

  /// Each option gets its own times, and is dropped if they do not fit. The events get the least of the
  /// others.
  template <bool kForwards>
  void visit(T* rows, int index, Time tolerance, SweepTotals<T>& totals) const {
    const Operation& operation = graph_.operation(index);
    const int start = graph_.start(operation.first_stay);
    const int begin_row = kForwards ? layout_.head_row(start) : layout_.tail_row(start + 1);
    const int end_row = kForwards ? layout_.head_row(start + 1) : layout_.tail_row(start);
    const int limited = graph_.limited_event(operation.first_stay);
    const V old_begin = load(rows, begin_row);
    const V old_end = load(rows, end_row);
    const V horizon = all<T>(rules_.horizon());
    V least_begin = horizon;
    V least_end = horizon;
    V least_past_limit = horizon;
    for (int stay = operation.first_stay; stay < operation.end_stay; ++stay) {
      const LaneLayout::StayRows& own = layout_.rows_of(stay);
      const auto [own_begin, own_end] = sides_of<kForwards>(own);
      const V limit = all<T>(rules_.stay(stay).limit);
      V begin = hn::Max(old_begin, load(rows, own_begin));
      V end = hn::Max(old_end, load(rows, own_end));
      if (kForwards) begin = hn::Max(begin, hn::Sub(load(rows, layout_.head_row(limited)), limit));
      raise<kForwards>(rows, stay, begin, end);
      store(begin, rows, own_begin);
      store(end, rows, own_end);
      if (operation.stays() > 1) {
        const Mask<T> is_dropped = drop_if_late(rows, stay, tolerance, totals);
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
    if (operation.stays() > 1) take_last_option(rows, operation, tolerance, totals);
    store(least_begin = hn::Max(least_begin, old_begin), rows, begin_row);
    store(least_end = hn::Max(least_end, old_end), rows, end_row);
    totals.rise =
        add_times<T>(totals.rise, hn::Max(hn::Sub(least_begin, old_begin), hn::Sub(least_end, old_end)));
    if (kForwards) return;
    const V old_tail = load(rows, layout_.tail_row(limited));
    const V tail = hn::Max(old_tail, least_past_limit);
    store(tail, rows, layout_.tail_row(limited));
    totals.rise = add_times<T>(totals.rise, hn::Sub(tail, old_tail));
    totals.longest =
        hn::Max(totals.longest, hn::Max(add_times<T>(least_end, load(rows, layout_.head_row(start))),
                                        add_times<T>(least_begin, load(rows, layout_.head_row(start + 1)))));
  }

 private:
  template <bool kForwards>
  HWY_INLINE void raise(T* rows, int stay, V& begin, V& end) const {
    const int machine = graph_.stay(stay).machine;
    const V length = all<T>(rules_.stay(stay).length);
    end = hn::Max(end, add_times<T>(begin, length));
    if (machine >= graph_.machines()) return;
    if (graph_.is_pool(machine)) {
      follow_rivals<kForwards, true>(rows, stay, begin, end);
    } else {
      follow_rivals<kForwards, false>(rows, stay, begin, end);
    }
    end = hn::Max(end, add_times<T>(begin, length));
    for (const DownTime& down : rules_.down(machine, kForwards ? 0 : 1)) {
      const Mask<T> meets = hn::Gt(end, all<T>(down.from));
      if (hn::AllFalse(Tag<T>(), meets)) break;
      begin = max_where<T>(meets, begin, all<T>(down.to));
      end = hn::Max(end, add_times<T>(begin, length));
    }
  }

  /// Immediate selection, which in a pool can only refuse hand-overs, and the arcs from the stays that are
  /// taken.
  template <bool kForwards, bool kPool>
  HWY_INLINE void follow_rivals(T* rows, int stay, V& begin, V& end) const {
    const LaneRules::RuledStay& own = rules_.stay(stay);
    const std::vector<int>& others = graph_.stays_on(graph_.stay(stay).machine);
    const LaneLayout::Machine& machine = layout_.machines()[graph_.stay(stay).machine];
    const int size = layout_.group();
    const int place = graph_.stay(stay).place;
    const V zero = all<T>(0);
    const V own_bit = all<T>(layout_.bit_of({stay, stay}));
    const T* after = rows + (machine.before + place / size * machine.places) * kLanes<T>;
    const T* refusing = rows + (machine.refused + place / size * machine.places) * kLanes<T>;
    const T* ends = rows + (kForwards ? machine.leave_heads : machine.start_tails) * kLanes<T>;
    const V room =
        hn::Sub(all<T>(rules_.horizon() - 1), kPool ? load(rows, machine.start_tails + place) : end);
    for (int group = 0, first = 0; first < machine.stays; ++group, first += size) {
      const int count = std::min(size, machine.stays - first);
      const int own_row = group * machine.places + place;
      const V rivals = all<T>(own.rivals[group]);
      if (kForwards) {
        V forced = zero;
        for (int other = first + count - 1; other >= first; --other) {
          const V time = load(rows, (kPool ? machine.leave_heads : machine.start_tails) + other);
          const Mask<T> is_late =
              hn::Gt(add_times<T>(time, all<T>(own.pairs[other].gap[kPool ? 0 : 1])), room);
          forced = hn::Sub(hn::Add(forced, forced), hn::VecFromMask(Tag<T>(), is_late));
        }
        const int row = (kPool ? machine.refused : machine.before) + own_row;
        store(hn::OrAnd(load(rows, row), forced, rivals), rows, row);
      }
      const V taken = hn::And(load(rows, machine.taken + group), rivals);
      const V before = hn::And(taken, load(rows, machine.before + own_row));
      const V refused = kPool ? hn::And(taken, load(rows, machine.refused + own_row)) : zero;
      V bit = all<T>(1);
      for (int other = first; other < first + count; ++other, bit = hn::Add(bit, bit)) {
        const LaneRules::Pair& pair = own.pairs[other];
        const auto names_stay = [&](const T* selection) HWY_ATTR {
          return hn::And(has_bit<T>(taken, bit), has_bit<T>(load(selection, other), own_bit));
        };
        begin = max_where<T>(kForwards ? has_bit<T>(before, bit) : names_stay(after), begin,
                             add_times<T>(load(ends, other), all<T>(pair.gap[kForwards ? 0 : 1])));
        if (!kPool) continue;
        const V other_begin = load(rows, sides_of<kForwards>(layout_.rows_of(others[other])).first);
        end = hn::Max(end,
                      hn::IfThenElseZero(kForwards ? names_stay(refusing) : has_bit<T>(refused, bit),
                                         add_times<T>(other_begin, all<T>(pair.overlap[kForwards ? 0 : 1]))));
      }
    }
  }

  /// A change of options counts as a surge, since other stays have yet to follow it.
  static HWY_INLINE void set_option(T* rows, int row, Mask<T> where, int value, Time tolerance,
                                    SweepTotals<T>& totals) {
    const V old = load(rows, row);
    const V now = hn::IfThenElse(where, all<T>(value), old);
    totals.rise = add_times<T>(totals.rise, hn::IfThenElseZero(hn::Ne(old, now), all<T>(tolerance + 1)));
    store(now, rows, row);
  }

  HWY_INLINE Mask<T> is_dropped(const T* rows, int stay) const {
    return hn::Lt(load(rows, layout_.rows_of(stay).option), all<T>(LaneLayout::kOpen));
  }

  HWY_INLINE Mask<T> drop_if_late(T* rows, int stay, Time tolerance, SweepTotals<T>& totals) const {
    const LaneLayout::StayRows& own = layout_.rows_of(stay);
    const V path = hn::Max(add_times<T>(load(rows, own.start_head), load(rows, own.start_tail)),
                           add_times<T>(load(rows, own.leave_head), load(rows, own.leave_tail)));
    Mask<T> is_out = hn::Gt(path, all<T>(rules_.horizon() - 1));
    if (const std::vector<int>& suited = rules_.stay(stay).suited; !suited.empty()) {
      Mask<T> is_useless = is_dropped(rows, suited.front());
      for (const int next : suited) is_useless = hn::And(is_useless, is_dropped(rows, next));
      is_out = hn::Or(is_out, is_useless);
    }
    set_option(rows, own.option, is_out, LaneLayout::kDropped, tolerance, totals);
    return is_dropped(rows, stay);
  }

  HWY_INLINE void take_last_option(T* rows, const Operation& operation, Time tolerance,
                                   SweepTotals<T>& totals) const {
    V left = all<T>(0);
    for (int stay = operation.first_stay; stay < operation.end_stay; ++stay)
      left = add_times<T>(left, hn::IfThenZeroElse(is_dropped(rows, stay), all<T>(1)));
    for (int stay = operation.first_stay; stay < operation.end_stay; ++stay) {
      const Mask<T> is_taken = hn::AndNot(is_dropped(rows, stay), hn::Eq(left, all<T>(1)));
      set_option(rows, layout_.rows_of(stay).option, is_taken, LaneLayout::kTaken, tolerance, totals);
      if (graph_.stay(stay).machine >= graph_.machines()) continue;
      const int row = layout_.taken_row(stay);
      store(hn::Or(load(rows, row), hn::IfThenElseZero(is_taken, all<T>(layout_.bit_of({stay, stay})))), rows,
            row);
    }
  }

  const LaneLayout& layout_;
  const Graph& graph_;
  const LaneRules& rules_;
};

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

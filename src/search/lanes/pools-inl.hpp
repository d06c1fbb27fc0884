// What the number of a pool's units implies, on vector lanes. Included once per target.
#if defined(BLOCKSHOP_LANE_POOLS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_POOLS_INL
#undef BLOCKSHOP_LANE_POOLS_INL
#else
#define BLOCKSHOP_LANE_POOLS_INL
#endif

#include "search/lanes/rules-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

template <typename T>
class PoolPropagator {
  using V = Vector<T>;

 public:
  PoolPropagator(const LaneLayout& layout, const LaneRules& rules)
      : layout_(layout), graph_(layout.graph()), rules_(rules) {
    int rows = 1;
    int stays = 1;
    for (int index = 0; index < graph_.machines(); ++index) {
      const LaneLayout::Machine& machine = layout.machines()[index];
      if (!graph_.is_pool(index) || machine.stays <= graph_.resource(index).units) continue;
      pools_.push_back(index);
      rows = std::max(rows, machine.stays * machine.places / layout.group());
      stays = std::max(stays, machine.stays);
    }
    for (Rows<T>* matrix : {&not_before_, &not_after_}) *matrix = allocate_rows<T>(rows);
    for (Rows<T>* column :
         {&members_, &candidates_, &heads_, &tails_, &lengths_, &least_heads_, &least_tails_})
      *column = allocate_rows<T>(stays);
  }

  /// Take as many stays as there are units, of which none hands over to another. Any further stay must come
  /// before or after one of them. Such sets are grown greedily, one from each stay.
  void follow_full_sets(T* rows, SweepTotals<T>& totals) {
    for (const int machine : pools_) {
      read_refusals(rows, machine);
      for (int seed = 0; seed < layout_.machines()[machine].stays; ++seed) {
        const Mask<T> is_full = grow_set(rows, machine, seed);
        if (hn::AllFalse(Tag<T>(), is_full)) continue;
        push_past_set<true>(rows, machine, is_full, totals);
        push_past_set<false>(rows, machine, is_full, totals);
      }
    }
  }

  /// The lanes in which the stays from some head on, or some tail, have more work than the units have time.
  LaneMask find_overload(const T* rows, int machine) {
    const std::vector<int>& stays = graph_.stays_on(machine);
    const int count = static_cast<int>(stays.size());
    if (count <= graph_.resource(machine).units) return 0;
    const V most = all<T>(rules_.horizon() - 1);
    for (int place = 0; place < count; ++place) {
      const LaneLayout::StayRows& own = layout_.rows_of(stays[place]);
      const Mask<T> is_taken = hn::Gt(load(rows, own.option), all<T>(LaneLayout::kOpen));
      const V blocked = hn::Sub(load(rows, own.leave_head), hn::Sub(most, load(rows, own.start_tail)));
      store(hn::IfThenElse(is_taken, load(rows, own.start_head), all<T>(-1)), heads_.get(), place);
      store(hn::IfThenElse(is_taken, load(rows, own.leave_tail), all<T>(-1)), tails_.get(), place);
      store(hn::Max(hn::Min(blocked, most), all<T>(rules_.stay(stays[place]).length)), lengths_.get(), place);
    }
    LaneMask dead = 0;
    for (const T* keys : {heads_.get(), tails_.get()})
      for (int place = 0; place < count; ++place)
        dead |=
            is_overloaded(keys, hn::Max(load(keys, place), all<T>(0)), count, graph_.resource(machine).units);
    return dead;
  }

 private:
  int groups_of(int machine) const { return layout_.machines()[machine].places / layout_.group(); }

  void read_refusals(const T* rows, int index) {
    const LaneLayout::Machine& machine = layout_.machines()[index];
    const int groups = groups_of(index);
    const int size = layout_.group();
    for (int place = 0; place < machine.stays; ++place) {
      const int stay = graph_.stays_on(index)[place];
      const V own_bit = all<T>(layout_.bit_of({stay, stay}));
      const int refusing = machine.refused + place / size * machine.places;
      for (int group = 0; group < groups; ++group) {
        V refused = all<T>(0);
        for (int other = std::min(machine.stays, (group + 1) * size) - 1; other >= group * size; --other)
          refused = hn::Sub(hn::Add(refused, refused),
                            hn::VecFromMask(Tag<T>(), has_bit<T>(load(rows, refusing + other), own_bit)));
        const V rivals =
            hn::And(all<T>(rules_.stay(stay).exact_rivals[group]), load(rows, machine.taken + group));
        store(hn::And(refused, rivals), not_before_.get(), place * groups + group);
        store(hn::And(load(rows, machine.refused + group * machine.places + place), rivals), not_after_.get(),
              place * groups + group);
      }
    }
  }

  Mask<T> grow_set(const T* rows, int index, int seed) {
    const LaneLayout::Machine& machine = layout_.machines()[index];
    const int groups = groups_of(index);
    const V zero = all<T>(0);
    for (int group = 0; group < groups; ++group) {
      store(zero, members_.get(), group);
      store(load(rows, machine.taken + group), candidates_.get(), group);
    }
    V missing = all<T>(graph_.resource(index).units);
    for (int step = 0; step < machine.stays; ++step) {
      const int place = seed + step - (seed + step < machine.stays ? 0 : machine.stays);
      const int stay = graph_.stays_on(index)[place];
      const int own_group = layout_.taken_row(stay) - machine.taken;
      const V bit = all<T>(layout_.bit_of({stay, stay}));
      const Mask<T> joins =
          hn::And(has_bit<T>(load(candidates_.get(), own_group), bit), hn::Gt(missing, zero));
      missing = hn::Add(missing, hn::VecFromMask(Tag<T>(), joins));
      if (step == 0) missing = hn::IfThenElse(joins, missing, all<T>(-1));
      store(hn::Or(load(members_.get(), own_group), hn::IfThenElseZero(joins, bit)), members_.get(),
            own_group);
      V left = zero;
      for (int group = 0; group < groups; ++group) {
        const int row = place * groups + group;
        const V old = load(candidates_.get(), group);
        const V apart = hn::And(old, hn::And(load(not_before_.get(), row), load(not_after_.get(), row)));
        store(hn::IfThenElse(joins, apart, old), candidates_.get(), group);
        left = hn::Or(left, load(candidates_.get(), group));
      }
      if (hn::AllFalse(Tag<T>(), hn::And(hn::Gt(missing, zero), hn::Ne(left, zero)))) break;
    }
    return hn::Eq(missing, zero);
  }

  /// A stay that comes before none of the set begins after the first one that may hand over to it.
  template <bool kForwards>
  void push_past_set(T* rows, int index, Mask<T> is_full, SweepTotals<T>& totals) {
    const LaneLayout::Machine& machine = layout_.machines()[index];
    const int groups = groups_of(index);
    const T* not_ahead = (kForwards ? not_before_ : not_after_).get();
    const T* not_behind = (kForwards ? not_after_ : not_before_).get();
    const int ends = kForwards ? machine.leave_heads : machine.start_tails;
    for (int place = 0; place < machine.stays; ++place) {
      V ahead = all<T>(0);
      for (int group = 0; group < groups; ++group)
        ahead =
            hn::Or(ahead, hn::AndNot(load(not_ahead, place * groups + group), load(members_.get(), group)));
      const Mask<T> is_behind = hn::And(is_full, hn::Eq(ahead, all<T>(0)));
      if (hn::AllFalse(Tag<T>(), is_behind)) continue;
      const int stay = graph_.stays_on(index)[place];
      V least = all<T>(rules_.horizon());
      for (int group = 0, other = 0; group < groups; ++group) {
        const V givers = hn::AndNot(load(not_behind, place * groups + group), load(members_.get(), group));
        const int end = std::min(machine.stays, other + layout_.group());
        for (V bit = all<T>(1); other < end; ++other, bit = hn::Add(bit, bit)) {
          const V gap = all<T>(rules_.stay(stay).pairs[other].gap[kForwards ? 0 : 1]);
          least = hn::IfThenElse(has_bit<T>(givers, bit),
                                 hn::Min(least, add_times<T>(load(rows, ends + other), gap)), least);
        }
      }
      const int row = sides_of<kForwards>(layout_.rows_of(stay)).first;
      const V old = load(rows, row);
      const V raised = max_where<T>(is_behind, old, least);
      store(raised, rows, row);
      totals.rise = add_times<T>(totals.rise, hn::Sub(raised, old));
    }
  }

  /// At best the units begin at the least heads of the set, and end at its least tails.
  LaneMask is_overloaded(const T* keys, V threshold, int count, int units) {
    const V horizon = all<T>(rules_.horizon());
    const auto keep_if_least = [&](T* least, V time) HWY_ATTR {
      for (int unit = 0; unit < units; ++unit) {
        const V known = load(least, unit);
        store(hn::Min(known, time), least, unit);
        time = hn::Max(known, time);
      }
    };
    for (int unit = 0; unit < units; ++unit)
      for (T* least : {least_heads_.get(), least_tails_.get()}) store(horizon, least, unit);
    V work = all<T>(0);
    for (int place = 0; place < count; ++place) {
      const Mask<T> is_out = hn::Lt(load(keys, place), threshold);
      work = add_times<T>(work, hn::IfThenZeroElse(is_out, load(lengths_.get(), place)));
      keep_if_least(least_heads_.get(), hn::IfThenElse(is_out, horizon, load(heads_.get(), place)));
      keep_if_least(least_tails_.get(), hn::IfThenElse(is_out, horizon, load(tails_.get(), place)));
    }
    V time = all<T>(0);
    for (int unit = 0; unit < units; ++unit) {
      const V outside = add_times<T>(load(least_heads_.get(), unit), load(least_tails_.get(), unit));
      time = add_times<T>(time, hn::Max(hn::Sub(all<T>(rules_.horizon() - 1), outside), all<T>(0)));
    }
    return bits_of<T>(hn::Gt(work, time));
  }

  const LaneLayout& layout_;
  const Graph& graph_;
  const LaneRules& rules_;
  std::vector<int> pools_;  // those that can be full
  // By place and group: the rivals that it is refused to hand over to, and to take over from.
  Rows<T> not_before_;
  Rows<T> not_after_;
  // By group.
  Rows<T> members_;
  Rows<T> candidates_;
  // By place. A stay that is not taken has a negative head and tail.
  Rows<T> heads_;
  Rows<T> tails_;
  Rows<T> lengths_;
  // By unit.
  Rows<T> least_heads_;
  Rows<T> least_tails_;
};

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

// Edge finding (Carlier and Pinson 1990), in its quadratic form.
#if defined(BLOCKSHOP_LANE_EDGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_EDGES_INL
#undef BLOCKSHOP_LANE_EDGES_INL
#else
#define BLOCKSHOP_LANE_EDGES_INL
#endif

#include "search/bounding/batch.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

/// Take the stays of a machine that must have left it by some time. If they cannot, the node is dead. If they
/// can, but not together with some other stay, then that one starts after them all. The same holds with time
/// reversed. Only heads and tails are raised; immediate selection then finds the orders.
template <typename T>
class EdgeFinder {
  using V = Vector<T>;

 public:
  BLOCKSHOP_DEVICE EdgeFinder(const LaneShop& shop, const LaneMachine& machine, T* scratch)
      : shop_(shop),
        machine_(machine),
        count_(machine.stays),
        heads_(scratch),
        tails_(heads_ + count_ * kLanes<T>),
        lengths_(tails_ + count_ * kLanes<T>),
        positions_(lengths_ + count_ * kLanes<T>),
        ends_(positions_ + count_ * kLanes<T>),
        raised_(ends_ + count_ * kLanes<T>) {}

  BLOCKSHOP_DEVICE LaneSweep run(T* rows, Time bound) const {
    LaneSweep found;
    BLOCKSHOP_ROLLED
    for (int direction = 0; direction < 2; ++direction) found |= run(rows, bound, direction == 1);
    return found;
  }

 private:
  BLOCKSHOP_DEVICE LaneSweep run(T* rows, Time bound, bool is_reversed) const {
    const auto outer_row = [](const LaneStay& stay, bool is_tail) {
      return is_tail ? stay.leave_tail : stay.start_head;
    };
    // A stay that may not be taken counts as one of no length that can be anywhere.
    const auto if_taken = [&](const LaneStay& stay, V value) HWY_ATTR {
      if (!stay.is_optional) return value;
      return hn::IfThenElseZero(hn::Gt(load(rows, stay.option), all<T>(kOpenOption)), value);
    };
    const V most = all<T>(bound - 1);
    BLOCKSHOP_ROLLED
    for (int position = 0; position < count_; ++position) {
      const LaneStay& stay = shop_.stay_at(machine_, position);
      // A blocked stay lasts at least from its latest start to its earliest leave.
      const V latest_start = hn::Sub(most, load(rows, stay.start_tail));
      const V blocked = hn::Min(hn::Sub(load(rows, stay.leave_head), latest_start), most);
      store(if_taken(stay, hn::Max(blocked, all<T>(stay.duration))), lengths_, position);
      store(if_taken(stay, load(rows, outer_row(stay, is_reversed))), heads_, position);
      store(if_taken(stay, load(rows, outer_row(stay, !is_reversed))), tails_, position);
      store(all<T>(position), positions_, position);
    }
    sort(heads_, tails_, lengths_, positions_);
    const V makespan = raise_heads(most);
    sort(positions_, raised_);
    V moved = all<T>(0);
    BLOCKSHOP_ROLLED
    for (int position = 0; position < count_; ++position) {
      const LaneStay& stay = shop_.stay_at(machine_, position);
      const int row = outer_row(stay, is_reversed);
      const V raised =
          hn::Max(load(rows, row), if_taken(stay, hn::Min(load(raised_, position), all<T>(bound))));
      moved = hn::Or(moved, hn::Xor(raised, load(rows, row)));
      store(raised, rows, row);
    }
    return {bits_of<T>(hn::Gt(makespan, most)), nonzero<T>(moved)};
  }

  /// Fills raised_ from columns in the order of their heads. Returns the pre-emptive makespan.
  BLOCKSHOP_DEVICE V raise_heads(V most) const {
    // Vectors alias everything, so members would be read again after each store.
    const int count = count_;
    const T* heads = heads_;
    const T* tails = tails_;
    const T* lengths = lengths_;
    T* ends = ends_;
    T* raised = raised_;
    BLOCKSHOP_ROLLED
    for (int stay = 0; stay < count; ++stay) store(load(heads, stay), raised, stay);
    V makespan = all<T>(0);
    for (int last = 0; last < count; ++last) {
      // The set: all stays with at least this tail.
      const V tail = load(tails, last);
      const V shorter = hn::Sub(tail, all<T>(1));
      V work = all<T>(0);
      V set_end = all<T>(0);
      for (int stay = count - 1; stay >= 0; --stay) {
        const Mask<T> is_in = is_below<T>(shorter, load(tails, stay));
        work = add_times<T>(work, hn::IfThenElseZero(is_in, load(lengths, stay)));
        const V end = add_times<T>(work, load(heads, stay));
        store(end, ends, stay);
        set_end = max_where<T>(is_in, set_end, end);
      }
      makespan = hn::Max(makespan, add_times<T>(set_end, tail));
      const V deadline = hn::Sub(most, tail);
      V end = all<T>(0);
      for (int stay = 0; stay < count; ++stay) {
        end = hn::Max(end, load(ends, stay));
        const Mask<T> is_after = hn::And(hn::Lt(load(tails, stay), tail),
                                         hn::Gt(add_times<T>(end, load(lengths, stay)), deadline));
        store(max_where<T>(is_after, load(raised, stay), set_end), raised, stay);
      }
    }
    return makespan;
  }

  /// Sorts each lane by the first column, with a network, which needs no branch on the data.
  template <typename... Columns>
  BLOCKSHOP_DEVICE void sort(T* keys, Columns*... others) const {
    BLOCKSHOP_ROLLED
    for (const Exchange pair : machine_.exchanges.of(shop_.exchanges)) {
      const Mask<T> is_wrong = hn::Gt(load(keys, pair.low), load(keys, pair.high));
      const auto exchange = [&](T* column) HWY_ATTR {
        const V low = load(column, pair.low);
        const V high = load(column, pair.high);
        store(hn::IfThenElse(is_wrong, high, low), column, pair.low);
        store(hn::IfThenElse(is_wrong, low, high), column, pair.high);
      };
      exchange(keys);
      (exchange(others), ...);
    }
  }

  const LaneShop& shop_;
  const LaneMachine& machine_;
  int count_;
  T* heads_;
  T* tails_;
  T* lengths_;
  T* positions_;
  T* ends_;  // the stay's head, plus the work of the set from that stay on
  T* raised_;
};

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

// Edge finding on vector lanes (Carlier and Pinson 1990), in its quadratic form. Included once per target.
#if defined(BLOCKSHOP_LANE_EDGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_EDGES_INL
#undef BLOCKSHOP_LANE_EDGES_INL
#else
#define BLOCKSHOP_LANE_EDGES_INL
#endif

#include "search/lanes/ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

/// Take the stays of a machine that must have left it by some time. If they cannot, the node is dead. If they
/// can, but not together with some other stay, then that one starts after them all. The same holds with time
/// reversed. Only heads and tails are raised; immediate selection then finds the orders.
template <typename T>
class EdgeFinder {
  using V = Vector<T>;

 public:
  explicit EdgeFinder(const LaneLayout& layout) : layout_(layout) {
    int most = 0;
    for (const LaneLayout::Machine& machine : layout.machines()) most = std::max(most, machine.stays);
    for (Rows<T>* column : {&heads_, &tails_, &lengths_, &places_, &ends_, &raised_})
      *column = allocate_rows<T>(most);
  }

  LaneSweep run(T* rows, int machine, Time bound) {
    const std::vector<int>& stays = layout_.graph().stays_on(machine);
    const LaneSweep forwards = run(rows, stays, bound, false);
    const LaneSweep backwards = run(rows, stays, bound, true);
    return {forwards.dead | backwards.dead, forwards.moving | backwards.moving};
  }

 private:
  LaneSweep run(T* rows, const std::vector<int>& stays, Time bound, bool is_reversed) {
    const Graph& graph = layout_.graph();
    const int count = static_cast<int>(stays.size());
    const auto outer_row = [&](int stay, bool is_tail) {
      return is_tail ? layout_.rows_of(stay).leave_tail : layout_.rows_of(stay).start_head;
    };
    // A stay that may not be taken counts as one of no length that can be anywhere.
    const auto if_taken = [&](int stay, V value) HWY_ATTR {
      if (!graph.is_optional(stay)) return value;
      return hn::IfThenElseZero(hn::Gt(load(rows, layout_.rows_of(stay).option), all<T>(LaneLayout::kOpen)),
                                value);
    };
    const V most = all<T>(bound - 1);
    for (int place = 0; place < count; ++place) {
      const int stay = stays[place];
      // A blocked stay lasts at least from its latest start to its earliest leave.
      const V latest_start = hn::Sub(most, load(rows, layout_.rows_of(stay).start_tail));
      const V blocked = hn::Min(hn::Sub(load(rows, layout_.rows_of(stay).leave_head), latest_start), most);
      store(if_taken(stay, hn::Max(blocked, all<T>(graph.stay(stay).duration))), lengths_.get(), place);
      store(if_taken(stay, load(rows, outer_row(stay, is_reversed))), heads_.get(), place);
      store(if_taken(stay, load(rows, outer_row(stay, !is_reversed))), tails_.get(), place);
      store(all<T>(place), places_.get(), place);
    }
    sort(count, heads_.get(), tails_.get(), lengths_.get(), places_.get());
    const V makespan = raise_heads(count, most);
    sort(count, places_.get(), raised_.get());
    V moved = all<T>(0);
    for (int place = 0; place < count; ++place) {
      const int row = outer_row(stays[place], is_reversed);
      const V raised = hn::Max(load(rows, row),
                               if_taken(stays[place], hn::Min(load(raised_.get(), place), all<T>(bound))));
      moved = hn::Or(moved, hn::Xor(raised, load(rows, row)));
      store(raised, rows, row);
    }
    return {bits_of<T>(hn::Gt(makespan, most)), nonzero<T>(moved)};
  }

  /// Fills raised_ from columns in the order of their heads. Returns the pre-emptive makespan.
  V raise_heads(int count, V most) {
    const T* heads = heads_.get();
    const T* tails = tails_.get();
    const T* lengths = lengths_.get();
    T* ends = ends_.get();
    T* raised = raised_.get();
    std::copy_n(heads, count * kLanes<T>, raised);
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

  /// Sorts each lane by the first column, with Batcher's odd-even merges, which need no branch on the data.
  template <typename... Columns>
  void sort(int count, T* keys, Columns*... others) {
    std::vector<std::pair<int, int>>& network = networks_[count];
    if (network.empty())
      for (int run = 1; run < count; run *= 2)
        for (int gap = run; gap > 0; gap /= 2)
          for (int first = gap % run; first + gap < count; first += 2 * gap)
            for (int low = first; low < std::min(first + gap, count - gap); ++low)
              if (low / (2 * run) == (low + gap) / (2 * run)) network.emplace_back(low, low + gap);
    for (const std::pair<int, int>& pair : network) {
      const Mask<T> is_wrong = hn::Gt(load(keys, pair.first), load(keys, pair.second));
      const auto exchange = [&](T* column) HWY_ATTR {
        const V low = load(column, pair.first);
        const V high = load(column, pair.second);
        store(hn::IfThenElse(is_wrong, high, low), column, pair.first);
        store(hn::IfThenElse(is_wrong, low, high), column, pair.second);
      };
      exchange(keys);
      (exchange(others), ...);
    }
  }

  const LaneLayout& layout_;
  std::map<int, std::vector<std::pair<int, int>>> networks_;  // by the number of stays
  Rows<T> heads_;
  Rows<T> tails_;
  Rows<T> lengths_;
  Rows<T> places_;
  Rows<T> ends_;  // the stay's head, plus the work of the set from that stay on
  Rows<T> raised_;
};

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

// Finds swaps on vector lanes. Included once per target.
#if defined(BLOCKSHOP_LANE_CYCLES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_CYCLES_INL
#undef BLOCKSHOP_LANE_CYCLES_INL
#else
#define BLOCKSHOP_LANE_CYCLES_INL
#endif

#include "search/lanes/ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

/// Peels off the stays whose start waits for nothing. What is left lies on or behind a cycle. Only arcs of no
/// length count, which keeps the chains short; longer cycles show in the heads. It sees only fixed
/// stays.
template <typename T>
class CycleFinder {
  using V = Vector<T>;

 public:
  explicit CycleFinder(const LaneLayout& layout)
      : layout_(layout),
        holders_(layout.groups()),
        left_(allocate_rows<T>(layout.graph().stays())),
        holding_(allocate_rows<T>(layout.groups())) {
    const Graph& graph = layout.graph();
    starts_.resize(graph.operations());
    for (int operation = 0; operation < graph.operations(); ++operation) {
      const int stay = graph.fixed_stay(operation);
      if (stay == Graph::kNone) continue;
      const LaneLayout::Machine& machine = machine_of(stay);
      const int previous = graph.fixed_stay(graph.leaving_at(graph.start(stay)));
      const bool moves_in = previous != Graph::kNone && graph.continued(stay) == Graph::kNone;
      const bool is_instant = graph.stay(stay).duration == 0;
      const bool ends_at_once = graph.is_last(stay) && is_instant;
      if (moves_in) holders_[group_of(previous)] |= layout.bit_of({previous, previous});
      if (ends_at_once) holders_[group_of(stay)] |= layout.bit_of({stay, stay});
      starts_[operation] = {.stay = stay,
                            .before = machine.before + graph.stay(stay).place,
                            .places = machine.places,
                            .first_group = machine.first_group,
                            .end_group = machine.first_group + machine.places / layout.group(),
                            .previous = moves_in ? hold_of(previous) : Hold{},
                            .own = ends_at_once ? hold_of(stay) : Hold{},
                            .follows_at_once = moves_in && graph.stay(previous).duration == 0,
                            .ends_at_once = ends_at_once,
                            .is_awaited = moves_in || is_instant};
    }
  }

  void set_order(std::span<const int> operations) {
    in_order_.clear();
    for (const int operation : operations)
      if (starts_[operation].is_awaited) in_order_.push_back(starts_[operation]);
  }

  LaneSweep run(const T* rows, LaneMask lanes, int most_passes) {
    T* const left = left_.get();
    T* const holding = holding_.get();
    for (const Start& start : in_order_) store(all<T>(-1), left, start.stay);
    for (int group = 0; group < layout_.groups(); ++group) store(all<T>(holders_[group]), holding, group);
    for (int pass = 1;; ++pass) {
      V any_left = all<T>(0);
      V peeled = all<T>(0);
      for (const Start& start : in_order_) {
        const T* before = rows + start.before * kLanes<T>;
        V waits = hn::And(load(before), load(holding, start.first_group));
        for (int group = start.first_group + 1; group < start.end_group; ++group) {
          before += start.places * kLanes<T>;
          waits = hn::OrAnd(waits, load(before), load(holding, group));
        }
        if (start.follows_at_once) waits = hn::Or(waits, load(left, start.stay - 1));
        const V remains = hn::VecFromMask(Tag<T>(), hn::Ne(waits, all<T>(0)));
        peeled = hn::Or(peeled, hn::Xor(remains, load(left, start.stay)));
        any_left = hn::Or(any_left, remains);
        store(remains, left, start.stay);
        release(holding, start.previous, remains);
        if (start.ends_at_once) release(holding, start.own, remains);
      }
      lanes &= nonzero<T>(any_left);
      const LaneMask undecided = lanes & nonzero<T>(peeled);
      if (undecided == 0 || pass == most_passes) return {lanes & ~undecided, undecided};
    }
  }

 private:
  /// A stay's bit in holding_.
  struct Hold {
    int group = 0;
    Constant<T> bit{0};
  };

  struct Start {
    int stay;
    int before;  // its row of the selection for its machine's first group
    int places;
    int first_group;
    int end_group;
    Hold previous;
    Hold own;
    bool follows_at_once;
    bool ends_at_once;
    bool is_awaited;
  };

  const LaneLayout::Machine& machine_of(int stay) const {
    return layout_.machines()[layout_.graph().stay(stay).machine];
  }
  int group_of(int stay) const {
    return machine_of(stay).first_group + layout_.graph().stay(stay).place / layout_.group();
  }
  Hold hold_of(int stay) const { return {group_of(stay), Constant<T>(layout_.bit_of({stay, stay}))}; }

  static HWY_INLINE void release(T* holding, Hold hold, V unless) {
    store(hn::AndNot(hn::AndNot(unless, hold.bit.spread()), load(holding, hold.group)), holding, hold.group);
  }

  const LaneLayout& layout_;
  std::vector<int> holders_;   // by group: a bit per stay whose leave can lie on a cycle
  std::vector<Start> starts_;  // by operation
  std::vector<Start> in_order_;
  Rows<T> left_;     // by stay: all ones until it is peeled
  Rows<T> holding_;  // by group: a bit per stay that has not left its machine
};

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

// Heads, tails and immediate selection on vector lanes: the inner loop of every proof. Included once per
// target.
#if defined(BLOCKSHOP_LANE_SWEEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_SWEEP_INL
#undef BLOCKSHOP_LANE_SWEEP_INL
#else
#define BLOCKSHOP_LANE_SWEEP_INL
#endif

#include "search/lanes/ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

/// What a sweep needs to know of a stay. Positions count values from the start of the block.
template <typename T>
struct Visit {
  unsigned start_head;
  unsigned leave_head;
  unsigned start_tail;
  unsigned leave_tail;
  unsigned leave_heads;  // of its machine
  unsigned own_before;   // its row for group 0
  unsigned all_before;   // the machine's rows for its own group
  unsigned term;         // its row among those of write_terms()
  int places;
  int own_group;
  Constant<T> own_bit;
  Constant<T> duration;
};

/// What a sweep has seen so far.
template <typename T>
struct SweepTotals {
  Vector<T> rise;  // of heads and tails together
  Vector<T> longest;
};

template <typename T>
Visit<T> visit_of(const LaneLayout& layout, int stay) {
  const Graph& graph = layout.graph();
  const int place = graph.stay(stay).place;
  const LaneLayout::Machine& machine = layout.machines()[graph.stay(stay).machine];
  const auto at = [](int row) { return static_cast<unsigned>(row * kLanes<T>); };
  return {at(layout.head_row(graph.start(stay))),
          at(layout.head_row(graph.leave(stay))),
          at(layout.tail_row(graph.start(stay))),
          at(layout.tail_row(graph.leave(stay))),
          at(machine.leave_heads),
          at(machine.before + place),
          at(layout.row_of({stay, stay}) - place),
          at(machine.first_group * layout.group() + place),
          machine.places,
          place / layout.group(),
          Constant<T>(layout.bit_of({stay, stay})),
          Constant<T>(graph.stay(stay).duration)};
}

/// A masked operation on words takes three cycles, so a group's are spread over as many chains.
inline constexpr int kChains = 3;

/// A bit for each of a group's rows that is above the limit.
template <typename T, int kGroup>
HWY_INLINE Vector<T> bits_above(Vector<T> limit, const T* rows, const Vector<T>* bits) {
  if constexpr (sizeof(T) == 2 && HWY_TARGET > HWY_AVX3 && HWY_TARGET != HWY_SCALAR) {
    // Where masks are vectors, the mean with a mask shifts its bit in from the top.
    const Tag<std::uint16_t> words;
    auto above = hn::Zero(words);
    HWY_UNROLL(16)
    for (int index = 0; index < kGroup; ++index)
      above = hn::AverageRound(
          above, hn::BitCast(words, hn::VecFromMask(Tag<T>(), hn::Lt(limit, load(rows, index)))));
    return hn::BitCast(Tag<T>(), hn::ShiftRight<16 - kGroup>(above));
  }
  Vector<T> chains[kChains];
  HWY_UNROLL(16)
  for (int index = 0; index < kGroup; ++index) {
    const Mask<T> is_above = is_below<T>(limit, load(rows, index));
    Vector<T>& chain = chains[index % kChains];
    chain = index < kChains ? hn::IfThenElseZero(is_above, bits[index])
                            : add_where<T>(is_above, chain, bits[index]);
  }
  return hn::Or3(chains[0], chains[1], chains[2]);
}

/// The largest of `best` and those of a group's rows for which `bits_at(index)` has `bit_at(index)`.
template <typename T, int kGroup, typename BitsAt, typename BitAt>
HWY_INLINE Vector<T> max_of_selected(Vector<T> best, const T* rows, BitsAt bits_at, BitAt bit_at) {
  constexpr bool kLowBits = kGroup < 16;
  Vector<T> chains[kChains];
  chains[0] = best;
  HWY_UNROLL(16)
  for (int index = 0; index < kGroup; ++index) {
    Vector<T>& chain = chains[index % kChains];
    chain = index > 0 && index < kChains
                ? if_bit<T, kLowBits>(bits_at(index), bit_at(index), load(rows, index))
                : max_if_bit<T, kLowBits>(bits_at(index), bit_at(index), chain, load(rows, index));
  }
  return hn::Max(hn::Max(chains[kGroup % kChains], chains[(kGroup + 1) % kChains]),
                 chains[(kGroup + 2) % kChains]);
}

/// The size of a group is a constant so that its loops unroll; `kSingle` says that no machine has two groups.
template <typename T, int kGroup, bool kSingle>
void sweep_heads(T* rows, std::span<const Visit<T>> visits, Time bound, SweepTotals<T>& totals) {
  using V = Vector<T>;
  const V most = all<T>(bound - 1);
  V bits[kGroup];
  HWY_UNROLL(16)
  for (int other = 0; other < kGroup; ++other) bits[other] = in_register<T>(all<T>(1 << other));
  V rise = totals.rise;
  for (const Visit<T>& stay : visits) {
    const int places = kSingle ? kGroup : stay.places;
    T* const start_row = rows + stay.start_head;
    T* const leave_row = rows + stay.leave_head;
    const V old_start = load(start_row);
    const V old_leave = load(leave_row);
    const V room = hn::Sub(most, old_leave);
    const T* leaves = rows + stay.leave_heads;
    T* own_before = rows + stay.own_before;
    V start = old_start;
    for (int group = 0; group * kGroup < places; ++group) {
      V forced = bits_above<T, kGroup>(room, leaves + places * kLanes<T>, bits);
      if (kSingle || group == stay.own_group) forced = hn::AndNot(stay.own_bit.spread(), forced);
      const V before = hn::Or(load(own_before), forced);
      start = max_of_selected<T, kGroup>(
          start, leaves, [&](int) HWY_ATTR { return before; },
          [&](int other) HWY_ATTR { return bits[other]; });
      store(before, own_before);
      leaves += kGroup * kLanes<T>;
      own_before += places * kLanes<T>;
    }
    store(hn::Max(old_leave, add_times<T>(start, stay.duration.spread())), leave_row);
    store(start, start_row);
    rise = add_times<T>(rise, hn::Sub(start, old_start));
  }
  totals.rise = rise;
}

/// Takes the visits in reverse.
template <typename T, int kGroup, bool kSingle>
void sweep_tails(T* rows, std::span<const Visit<T>> visits, SweepTotals<T>& totals) {
  using V = Vector<T>;
  V rise = totals.rise;
  V longest = totals.longest;
  for (auto next = visits.rbegin(); next != visits.rend(); ++next) {
    const Visit<T>& stay = *next;
    const int places = kSingle ? kGroup : stay.places;
    T* const start_row = rows + stay.start_tail;
    T* const leave_row = rows + stay.leave_tail;
    const V own_bit = stay.own_bit.spread();
    const V old_leave = load(leave_row);
    const T* starts = rows + stay.leave_heads + places * kLanes<T>;
    const T* before = rows + stay.all_before;
    V leave = old_leave;
    for (int first = 0; first < places; first += kGroup) {
      leave = max_of_selected<T, kGroup>(
          leave, starts, [&](int other) HWY_ATTR { return load(before, other); },
          [&](int) HWY_ATTR { return own_bit; });
      starts += kGroup * kLanes<T>;
      before += kGroup * kLanes<T>;
    }
    const V start = hn::Max(load(start_row), add_times<T>(leave, stay.duration.spread()));
    longest = hn::Max(longest, add_times<T>(start, load(rows + stay.start_head)));
    store(leave, leave_row);
    store(start, start_row);
    rise = add_times<T>(rise, hn::Sub(leave, old_leave));
  }
  totals = {rise, longest};
}

template <typename T>
struct Sweeper {
  int group;
  void (*heads)(T*, std::span<const Visit<T>>, Time, SweepTotals<T>&);
  void (*tails)(T*, std::span<const Visit<T>>, SweepTotals<T>&);
};

template <typename T, int kGroup, bool kSingle>
inline constexpr Sweeper<T> kSweeper{kGroup, sweep_heads<T, kGroup, kSingle>,
                                     sweep_tails<T, kGroup, kSingle>};

/// Small machines on narrow lanes, where proofs are within reach, get a closely fitting loop.
template <typename T>
Sweeper<T> sweeper_for(const Graph& graph) {
  if constexpr (sizeof(T) == 2 && HWY_TARGET != HWY_SCALAR) {
    std::size_t most = 0;
    for (int machine = 0; machine < graph.machines(); ++machine)
      most = std::max(most, graph.stays_on(machine).size());
    if (most <= 8) return kSweeper<T, 8, true>;
    if (most <= 10) return kSweeper<T, 10, true>;
    if (most <= 12) return kSweeper<T, 12, true>;
    if (most <= 14) return kSweeper<T, 14, true>;
    if (most <= 15) return kSweeper<T, 15, true>;
  }
  switch (LaneLayout::best_group(graph, std::array{4, 10, 16})) {
    case 4:
      return kSweeper<T, 4, false>;
    case 10:
      return kSweeper<T, 10, false>;
    default:
      return kSweeper<T, 16, false>;
  }
}

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

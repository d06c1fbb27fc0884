// Picks each lane's next pair. Included once per target.
#if defined(BLOCKSHOP_LANE_CHOOSE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_CHOOSE_INL
#undef BLOCKSHOP_LANE_CHOOSE_INL
#else
#define BLOCKSHOP_LANE_CHOOSE_INL
#endif

#include "search/lane_ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

/// A pair's two slacks add up to the same as its two stays' windows, so each window is worked out once,
/// scaled to 14 bits, in `windows`, which has a row per place.
template <typename T>
void choose_pairs(const LaneLayout& layout, const T* rows, Time bound, const std::uint32_t* weights,
                  T* windows, std::span<LaneChoice> choices) {
  using V = Vector<T>;
  constexpr int kWindowBits = 14;
  constexpr Time kNoScore = 0x7fff;
  const int spare_bits = kWindowBits - std::bit_width(static_cast<std::uint64_t>(bound));
  const int group = layout.group();
  const V zero = all<T>(0);
  const V one = all<T>(1);
  V best = all<T>(kNoScore);
  V best_machine = zero;
  V best_place = zero;
  V best_other = zero;
  V longest = zero;
  for (int index = 0; index < std::ssize(layout.machines()); ++index) {
    const LaneLayout::Machine machine = layout.machines()[index];
    const int* stays = layout.graph().stays_on(index).data();
    const V best_before_machine = best;
    for (int place = 0; place < machine.stays; weights += place++) {
      const V leave = load(rows, machine.leave_heads + place);
      longest = hn::Max(longest, leave);
      V window = hn::Sub(hn::Sub(all<T>(bound), leave), load(rows, machine.start_tails + place));
      window =
          spare_bits >= 0 ? hn::ShiftLeftSame(window, spare_bits) : hn::ShiftRightSame(window, -spare_bits);
      store(window, windows, place);

      const Decision self{stays[place], stays[place]};
      const V own_bit = all<T>(layout.bit_of(self));
      const T* others_before = rows + (layout.row_of(self) - place) * kLanes<T>;
      const T* own_before = rows + (machine.before + place) * kLanes<T>;
      const V best_before_place = best;
      V other_place = zero;
      for (int other = 0; other < place; own_before += machine.places * kLanes<T>) {
        const V before = load(own_before);
        V other_bit = one;
        for (const int end = std::min(place, other + group); other < end; ++other) {
          const V ordered = hn::OrAnd(hn::And(before, other_bit), load(others_before, other), own_bit);
          // A lane that is not settled may have no slack, and its pair must still beat kNoScore.
          const V score = weigh<T>(hn::Max(hn::Add(window, load(windows, other)), zero), weights[other]);
          const auto better = hn::And(hn::Eq(ordered, zero), hn::Lt(score, best));
          best = hn::IfThenElse(better, score, best);
          best_other = hn::IfThenElse(better, other_place, best_other);
          other_bit = hn::Add(other_bit, other_bit);
          other_place = hn::Add(other_place, one);
        }
      }
      best_place = hn::IfThenElse(hn::Lt(best, best_before_place), other_place, best_place);
    }
    best_machine = hn::IfThenElse(hn::Lt(best, best_before_machine), all<T>(index), best_machine);
  }

  HWY_ALIGN T picks[5][kLanes<T>];
  store(longest, picks[0]);
  store(best, picks[1]);
  store(best_machine, picks[2]);
  store(best_place, picks[3]);
  store(best_other, picks[4]);
  for (int lane = 0; lane < std::ssize(choices); ++lane) {
    const std::vector<int>& stays = layout.graph().stays_on(picks[2][lane]);
    choices[lane] = {
        picks[0][lane], picks[1][lane] == kNoScore, {stays[picks[3][lane]], stays[picks[4][lane]]}};
  }
}

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

// Picks each lane's next pair. Included once per target.
#if defined(BLOCKSHOP_LANE_CHOOSE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_CHOOSE_INL
#undef BLOCKSHOP_LANE_CHOOSE_INL
#else
#define BLOCKSHOP_LANE_CHOOSE_INL
#endif

#include "search/lanes/sweep-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

template <typename T>
struct ScoredStay {
  int stay;
  Visit<T> visit;
};

/// Writes each stay's part of a score, as BranchWeights defines it, into a row per place. Returns
/// the latest head.
template <typename T>
Vector<T> write_terms(const LaneLayout& layout, const T* rows, const BranchWeights& weights,
                      const std::vector<std::vector<ScoredStay<T>>>& jobs, Time bound, T* terms) {
  using V = Vector<T>;
  const Graph& graph = layout.graph();
  const int shift = weights.shift();
  const V limit = all<T>(bound);
  V longest = all<T>(0);
  for (int job = 0; job < graph.jobs(); ++job) {
    const std::uint32_t share = weights.job_shares()[job];
    V discount = all<T>(0);
    for (const auto& [stay, visit] : jobs[job]) {
      V window = hn::Sub(hn::Sub(limit, load(rows + visit.leave_head)), load(rows + visit.start_tail));
      window = shift >= 0 ? hn::ShiftLeftSame(window, shift) : hn::ShiftRightSame(window, -shift);
      discount = hn::Add(discount, weigh<T>(window, share));
      store(hn::Add(window, low_bits<T>(weights.offsets()[stay])), terms + visit.term);
    }
    for (const auto& [stay, visit] : jobs[job])
      store(hn::Sub(load(terms + visit.term), discount), terms + visit.term);
    longest = hn::Max(longest, load(rows, layout.head_row(graph.last_event(job))));
  }
  return longest;
}

template <typename T>
void choose_pairs(const LaneLayout& layout, const T* rows, const T* terms, const std::uint32_t* weights,
                  std::span<LaneChoice> choices) {
  using V = Vector<T>;
  constexpr Time kNoScore = 0x7fff;
  const int group = layout.group();
  const V zero = all<T>(0);
  V bits[LaneLayout::kMaxGroup];
  HWY_UNROLL(16)
  for (int other = 0; other < LaneLayout::kMaxGroup; ++other)
    bits[other] = in_register<T>(all<T>(1 << other));
  V best = all<T>(kNoScore);
  V best_machine = zero;
  V best_place = zero;
  V best_group = zero;
  V best_bit = zero;
  for (int index = 0; index < std::ssize(layout.machines()); ++index) {
    const LaneLayout::Machine machine = layout.machines()[index];
    const V best_before_machine = best;
    const T* own_terms = terms + machine.first_group * group * kLanes<T>;
    const int ordered = orders_all_pairs(layout.graph(), index) ? machine.stays : 0;
    for (int first = 0; first < ordered; first += group) {
      const V best_before_group = best;
      const T* other_terms = own_terms + first * kLanes<T>;
      const T* before = rows + (machine.before + first / group * machine.places) * kLanes<T>;
      const T* others_before = before + first * kLanes<T>;
      V place_number = all<T>(first);
      for (int place = first + 1, bit = 1; place < machine.stays; ++place, ++bit) {
        if (bit == group) {
          bit = 0;
          others_before += machine.places * kLanes<T>;
        }
        const V best_before_place = best;
        const V term = load(own_terms, place);
        const V own_before = load(before, place);
        const V own_bit = all<T>(1 << bit);
        const std::uint32_t* weight = weights + place * (place - 1) / 2 + first;
        const int others = std::min(group, place - first);
        HWY_UNROLL(16)
        for (int other = 0; other < LaneLayout::kMaxGroup; ++other) {
          if (other == others) break;
          const Mask<T> open = lack_bits<T>(own_before, bits[other], load(others_before, other), own_bit);
          keep_least<T>(open, weigh<T>(hn::Add(term, load(other_terms, other)), weight[other]), bits[other],
                        best, best_bit);
        }
        place_number = hn::Add(place_number, bits[0]);
        best_place = hn::IfThenElse(hn::Lt(best, best_before_place), place_number, best_place);
      }
      best_group = hn::IfThenElse(hn::Lt(best, best_before_group), all<T>(first), best_group);
    }
    best_machine = hn::IfThenElse(hn::Lt(best, best_before_machine), all<T>(index), best_machine);
    weights += machine.stays * (machine.stays - 1) / 2;
  }

  HWY_ALIGN T picks[5][kLanes<T>];
  store(best_machine, picks[0]);
  store(best_place, picks[1]);
  store(best_group, picks[2]);
  store(best_bit, picks[3]);
  store(best, picks[4]);
  for (int lane = 0; lane < std::ssize(choices); ++lane) {
    choices[lane].is_leaf = picks[3][lane] == 0;
    if (choices[lane].is_leaf) continue;
    const std::vector<int>& stays = layout.graph().stays_on(picks[0][lane]);
    const int other = picks[2][lane] + std::countr_zero(static_cast<std::uint16_t>(picks[3][lane]));
    choices[lane].decision = {stays[picks[1][lane]], stays[other]};
    choices[lane].score = static_cast<float>(picks[4][lane]);
  }
}

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

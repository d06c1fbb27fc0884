// Picks each lane's next pair.
#if defined(BLOCKSHOP_LANE_CHOOSE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_CHOOSE_INL
#undef BLOCKSHOP_LANE_CHOOSE_INL
#else
#define BLOCKSHOP_LANE_CHOOSE_INL
#endif

#include "search/bounding/batch.hpp"
#include "search/bounding/weights.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

/// Writes each stay's part of a score, as BranchWeights defines it, into a row per position. Returns
/// the latest head.
template <typename T>
BLOCKSHOP_DEVICE Vector<T> write_terms(const LaneShop& shop, const T* rows, const WeightTables& weights,
                                       Time bound, T* terms) {
  using V = Vector<T>;
  const int shift = weights.shift;
  const V limit = all<T>(bound);
  V longest = all<T>(0);
  for (int job = team_member(); job < static_cast<int>(shop.jobs.size()); job += team_size()) {
    const std::span<const ScoredStay> scored = shop.jobs[job].scored.of(shop.scored);
    const std::uint32_t share = weights.job_shares[job];
    V discount = all<T>(0);
    BLOCKSHOP_ROLLED
    for (const ScoredStay& stay : scored) {
      V window =
          hn::Sub(hn::Sub(limit, load(at_byte(rows, stay.leave_head))), load(at_byte(rows, stay.start_tail)));
      window = shift >= 0 ? hn::ShiftLeftSame(window, shift) : hn::ShiftRightSame(window, -shift);
      discount = hn::Add(discount, weigh<T>(window, share));
      store(hn::Add(window, low_bits<T>(weights.offsets[stay.stay])), at_byte(terms, stay.term));
    }
    BLOCKSHOP_ROLLED
    for (const ScoredStay& stay : scored)
      store(hn::Sub(load(at_byte(terms, stay.term)), discount), at_byte(terms, stay.term));
    longest = hn::Max(longest, load(rows, shop.jobs[job].end.head));
  }
  return max_over_team<T>(longest);
}

/// Each lane's open pair of least weighted slack, on the machines that order all pairs.
template <typename T>
struct BestPairs {
  Vector<T> score;
  Vector<T> machine;
  Vector<T> position;
  Vector<T> group;  // the first position of the group that holds the other stay
  Vector<T> bit;    // the other stay's bit in that group, or 0 at a leaf
};

template <typename T>
BLOCKSHOP_DEVICE BestPairs<T> choose_pairs(const LaneShop& shop, const T* rows, const T* terms,
                                           const WeightTables& weights) {
  using V = Vector<T>;
  constexpr Time kNoScore = 0x7fff;
  const int group = shop.group;
  const V zero = all<T>(0);
  V bits[kMaxGroup];
  HWY_UNROLL(16)
  for (int other = 0; other < kMaxGroup; ++other) bits[other] = in_register<T>(all<T>(1 << other));
  BestPairs<T> best{all<T>(kNoScore), zero, zero, zero, zero};
  for (int index = team_member(); index < static_cast<int>(shop.machines.size()); index += team_size()) {
    const MachineRows machine = shop.machines[index];
    if (!shop.machines[index].orders_all_pairs || machine.stays < 2) continue;
    const std::uint32_t* table =
        &own(weights.learnt.table)[weights.stays[shop.stays_on[shop.machines[index].first_stay]].first_pair];
    const V before_machine = best.score;
    const T* own_terms = terms + machine.first_group * group * kLanes<T>;
    const T* before = rows + machine.before * kLanes<T>;
    for (int first = 0; first < machine.stays; first += group, before += machine.positions * kLanes<T>) {
      const V before_group = best.score;
      const T* other_terms = own_terms + first * kLanes<T>;
      const T* others_before = before + first * kLanes<T>;
      V position_number = all<T>(first);
      const std::uint32_t* weight = table + first * (first + 1) / 2 + first;
      for (int position = first + 1, bit = 1; position < machine.stays; weight += position++, ++bit) {
        if (bit == group) {
          bit = 0;
          others_before += machine.positions * kLanes<T>;
        }
        const V before_position = best.score;
        const V term = load(own_terms, position);
        const V own_before = load(before, position);
        const V own_bit = all<T>(1 << bit);
        const int others = std::min(group, position - first);
        HWY_UNROLL(16)
        for (int other = 0; other < kMaxGroup; ++other) {
          if (other == others) break;
          const Mask<T> open = lack_bits<T>(own_before, bits[other], load(others_before, other), own_bit);
          keep_least<T>(open, weigh<T>(hn::Add(term, load(other_terms, other)), weight[other]), bits[other],
                        best.score, best.bit);
        }
        position_number = hn::Add(position_number, bits[0]);
        best.position = hn::IfThenElse(hn::Lt(best.score, before_position), position_number, best.position);
      }
      best.group = hn::IfThenElse(hn::Lt(best.score, before_group), all<T>(first), best.group);
    }
    best.machine = hn::IfThenElse(hn::Lt(best.score, before_machine), all<T>(index), best.machine);
  }
  if (team_size() == 1) return best;
  // As in one member's loop, the lowest machine wins a tie.
  const V score = min_over_team<T>(best.score);
  const V machine =
      min_over_team<T>(hn::IfThenElse(hn::Eq(best.score, score), best.machine, all<T>(shop.machines.size())));
  const Mask<T> wins = hn::And(hn::Eq(best.score, score), hn::Eq(best.machine, machine));
  const auto of_winner = [&](V value) HWY_ATTR { return or_over_team<T>(hn::IfThenElseZero(wins, value)); };
  return {score, machine, of_winner(best.position), of_winner(best.group), of_winner(best.bit)};
}

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

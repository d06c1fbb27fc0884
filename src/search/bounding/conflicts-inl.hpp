// Picks a node's next decision on the machines whose pairs are not all ordered.
#if defined(BLOCKSHOP_LANE_CONFLICTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_CONFLICTS_INL
#undef BLOCKSHOP_LANE_CONFLICTS_INL
#else
#define BLOCKSHOP_LANE_CONFLICTS_INL
#endif

#include "search/bounding/batch.hpp"
#include "search/bounding/weights.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

/// Looks at the plan in which all is at its head and takes its quickest option. A conflict is one more
/// stay at a time than a machine has units. Like a pair in BranchWeights, it scores the slacks of all the
/// ways out of it.
template <typename T>
class ConflictChooser {
 public:
  BLOCKSHOP_DEVICE ConflictChooser(const LaneShop& shop, const WeightTables& weights,
                                   const LaneWorkspace& workspace, NodeRows<T> node, Branching& branching)
      : shop_(shop),
        weights_(weights),
        node_(node),
        branching_(branching),
        other_options_(own_in_lane(workspace.other_options).data()),
        uses_(own_in_lane(workspace.uses).data()),
        set_(own_in_lane(workspace.conflict).data()) {}

  /// Replaces the branching if a conflict scores less. Returns false if some conflict cannot be resolved.
  BLOCKSHOP_DEVICE bool improve() {
    for (const LaneChoice& choice : shop_.choices)
      if (choice.has_options()) guess_option(choice);
    for (const LaneMachine& machine : shop_.machines)
      if (!machine.orders_all_pairs && !search(machine)) return false;
    return true;
  }

 private:
  static constexpr float kIsTaken = -1;
  static constexpr float kNotGuessed = -2;
  /// The weight of a conflict between options, on the scale of the weights of pairs.
  static constexpr float kOptionWeight = 16000;

  HWY_INLINE Time at(int row) const { return node_[row]; }
  HWY_INLINE bool holds(Decision decision) const { return shop_.is_selected(node_, decision); }
  HWY_INLINE bool share_a_job(int a, int b) const { return shop_.stays[a].job == shop_.stays[b].job; }

  HWY_INLINE void offer(float score, Decision decision) {
    score *= weights_.score_per_slack;
    if (branching_.is_leaf || score < branching_.score)
      branching_ = {branching_.value, false, decision, score};
  }

  HWY_INLINE float slack_of(const LaneStay& stay) const {
    return static_cast<float>(shop_.horizon - std::max(at(stay.start_head) + at(stay.start_tail),
                                                       at(stay.leave_head) + at(stay.leave_tail)));
  }

  HWY_INLINE Time gap(int before, int after) const {
    const int first = shop_.stays[after].first_pair;
    return first < 0 ? 0 : shop_.pairs[first + shop_.stays[before].position].gap[0];
  }

  // Without swaps, a stay that starts as the other leaves needs its order stated, or a cycle could hide
  // there.
  HWY_INLINE bool meets(const StayInUse& before, const StayInUse& after) const {
    const Time gap = this->gap(before.stay, after.stay);
    return before.leave + (gap == 0 && !shop_.swaps ? 1 : gap) > after.start &&
           !share_a_job(before.stay, after.stay);
  }

  // If even the best option delays the job's events, that is a conflict too.
  BLOCKSHOP_DEVICE void guess_option(const LaneChoice& choice) {
    int best = 0;
    Time least_delay = 0;
    float slacks = 0;
    int count = 0;
    BLOCKSHOP_ROLLED
    for (int index = choice.first_stay; index < choice.end_stay; ++index) {
      const LaneStay& stay = shop_.stays[index];
      other_options_[index] = kNotGuessed;
      if (at(stay.option) == kDroppedOption) continue;
      slacks += slack_of(stay);
      const Time delay =
          at(stay.start_head) - at(choice.start_head) + at(stay.leave_head) - at(choice.leave_head);
      if (++count > 1 && delay >= least_delay) continue;
      least_delay = delay;
      best = index;
    }
    if (count == 0) return;
    other_options_[best] =
        count == 1 ? float{kIsTaken} : std::max(0.0F, slacks - slack_of(shop_.stays[best]));
    if (count > 1 && least_delay > 0) offer(slacks * kOptionWeight, {best, best, Decision::kTake});
  }

  /// By their starts. Returns their number.
  BLOCKSHOP_DEVICE int list_uses(const LaneMachine& machine) {
    int count = 0;
    for (const int index : shop_.stays_on.subspan(machine.first_stay, machine.stays)) {
      const LaneStay& stay = shop_.stays[index];
      const StayInUse use{index, stay.is_optional ? other_options_[index] : float{kIsTaken},
                          at(stay.start_head), at(stay.leave_head), at(stay.start_tail)};
      if (use.other_options == kNotGuessed) continue;
      int position = count++;
      BLOCKSHOP_ROLLED
      for (; position > 0 && uses_[position - 1].start > use.start; --position)
        uses_[position] = uses_[position - 1];
      uses_[position] = use;
    }
    return count;
  }

  BLOCKSHOP_DEVICE void sort_tightest_first(int size) {
    const auto tightness = [&](int use) { return uses_[use].leave + uses_[use].start_tail; };
    for (int next = 1; next < size; ++next) {
      const int use = set_[next];
      int position = next;
      BLOCKSHOP_ROLLED
      for (; position > 0 && tightness(set_[position - 1]) < tightness(use); --position)
        set_[position] = set_[position - 1];
      set_[position] = use;
    }
  }

  BLOCKSHOP_DEVICE bool search(const LaneMachine& machine) {
    const int count = list_uses(machine);
    for (int last = 1; last < count; ++last) {
      int size = 0;
      for (int earlier = 0; earlier < last; ++earlier) {
        if (!meets(uses_[earlier], uses_[last])) continue;
        if (!machine.is_parallel) {
          set_[0] = earlier;
          set_[1] = last;
          weigh_set<false>(2);
        } else if (!holds({uses_[earlier].stay, uses_[last].stay, Decision::kHandover})) {
          set_[size++] = earlier;
        }
      }
      if (!machine.is_parallel || size < machine.units) continue;
      if (size > machine.units) sort_tightest_first(size);
      set_[machine.units] = last;
      if (!weigh_set<true>(machine.units + 1)) return false;
    }
    return true;
  }

  /// Returns false if the stays cannot all have a unit.
  template <bool kParallel>
  BLOCKSHOP_DEVICE bool weigh_set(int size) {
    const StayInUse* optional = nullptr;
    Decision tightest;
    Time least_slack = 0;
    bool has_way_out = false;
    bool is_stated = false;
    bool is_exact = kParallel;
    float slacks = 0;
    float weight = 0;
    BLOCKSHOP_ROLLED
    for (int first = 0; first < size; ++first) {
      const StayInUse& before = uses_[set_[first]];
      if (before.other_options >= 0) {
        slacks += before.other_options;
        if (optional == nullptr || before.other_options < optional->other_options) optional = &before;
      }
      BLOCKSHOP_ROLLED
      for (int second = 0; second < size; ++second) {
        if (second == first) continue;
        const StayInUse& after = uses_[set_[second]];
        const Decision way{before.stay, after.stay, kParallel ? Decision::kHandover : Decision::kOrder};
        const LaneStay& giver = shop_.stays[way.first];
        weight += static_cast<float>(own(weights_.learnt.table)[weights_.pair_of(way)] & 0xffff);
        is_stated |= holds(way);
        is_exact = is_exact &&
                   (shop_.rivals[shop_.stays[way.second].first_rivals + giver.group].exact & giver.bit) != 0;
        if (holds(way.reversed()) || share_a_job(way.first, way.second)) continue;
        const Time slack = shop_.horizon - before.leave - gap(way.first, way.second) - after.start_tail;
        slacks += static_cast<float>(std::max<Time>(slack, 0));
        if (has_way_out && slack >= least_slack) continue;
        has_way_out = true;
        least_slack = slack;
        tightest = way;
      }
    }
    const float score = slacks * weight / static_cast<float>(size * (size - 1));
    if (optional != nullptr) {
      offer(score, {optional->stay, optional->stay, Decision::kTake});
    } else if (!is_stated) {
      if (!has_way_out) return !is_exact;
      offer(score, tightest);
    }
    return true;
  }

  const LaneShop& shop_;
  const WeightTables& weights_;
  NodeRows<T> node_;
  Branching& branching_;
  float* other_options_;  // by stay, as in StayInUse, or kNotGuessed
  StayInUse* uses_;       // of the machine in hand
  int* set_;              // indices of uses_
};

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

// The bounding of a batch, one node to a lane, for the cores and the GPU alike.
//
// The files of this folder that end in -inl are written against a thin layer of lane operations, which their
// user includes first: lanes/ops-inl.hpp and lanes/team-inl.hpp for each of Highway's targets, or
// gpu/ops.cuh, gpu/team.cuh and gpu/packed.cuh.
#if defined(BLOCKSHOP_LANE_BOUNDER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_BOUNDER_INL
#undef BLOCKSHOP_LANE_BOUNDER_INL
#else
#define BLOCKSHOP_LANE_BOUNDER_INL
#endif

#include "search/bounding/choose-inl.hpp"
#include "search/bounding/conflicts-inl.hpp"
#include "search/bounding/cycles-inl.hpp"
#include "search/bounding/edges-inl.hpp"
#include "search/bounding/order-inl.hpp"
#include "search/bounding/parallel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

/// Lanes are independent, and those that are dead or unused may hold anything. All members of a team make
/// each call together. Only a textbook graph may have a team of more than one.
template <typename T>
class Bounder {
  using V = Vector<T>;

 public:
  BLOCKSHOP_DEVICE Bounder(const LaneShop& shop, const LaneWorkspace& workspace, const WeightTables& weights,
                           T* rows, T* scratch)
      : shop_(shop), workspace_(workspace), weights_(weights), rows_(rows), scratch_(scratch) {}

  /// Sweeps until few enough lanes are moving, or kMaxSweeps times.
  BLOCKSHOP_DEVICE Settled settle(const Settling& goal) const {
    constexpr int kSweepsBeforeEdges = 2;
    Settled lanes{goal.lanes, 0, 0, 0};
    if (!shop_.is_textbook) lanes.live &= ~limit_ends(goal.bound, lanes.live).dead;
    if (shop_.beyond_node) imply();
    for (bool is_due = true; is_due && lanes.sweeps < kMaxSweeps;) {
      LaneSweep outcome = sweep(shop_.time_bound(goal.bound));
      if (shop_.is_sum) outcome |= limit_ends(goal.bound, lanes.live & ~outcome.dead);
      if (const LaneMask died = outcome.dead & lanes.live; died != 0 && goal.blames) blame(died);
      lanes.live &= ~outcome.dead;
      lanes.moving = (outcome.rising_fast | (outcome.moving & goal.strict)) & lanes.live;
      is_due = ++lanes.sweeps < kSweepsBeforeEdges || count_lanes(lanes.moving) > goal.stragglers;
      if (lanes.sweeps != kSweepsBeforeEdges) continue;
      const LaneSweep edges = by_leader([&]() HWY_ATTR { return find_edges_where_tight(goal.bound); });
      lanes.live &= ~edges.dead;
      is_due |= (edges.moving & lanes.live) != 0;
    }
    if (!shop_.swaps) {
      const LaneSweep peeling = by_leader([&]() HWY_ATTR {
        const std::span<const AwaitedStart> starts =
            own(workspace_.starts).first(own(workspace_.counts)[0].starts);
        return find_swaps<T>(shop_, starts, rows_, scratch_, lanes.live, goal.most_passes);
      });
      lanes.live &= ~peeling.dead;
      lanes.doubtful = peeling.moving;
    }
    lanes.moving &= lanes.live;
    if (lanes.sweeps == kMaxSweeps) lanes.doubtful |= lanes.moving;
    return lanes;
  }

  /// One round of edge finding on a machine, in both directions of time. A sweep must follow.
  /// On parallel units it only looks for overload.
  BLOCKSHOP_DEVICE LaneSweep find_edges(const LaneMachine& machine, Time bound) const {
    if (machine.is_parallel) return {OverloadFinder<T>(shop_, machine, scratch_).run(rows_)};
    return EdgeFinder<T>(shop_, machine, scratch_).run(rows_, shop_.time_bound(bound));
  }

  /// Fills `*branching_of(lane)` for each live lane. For a lane that is not settled, only the value counts.
  /// Returns the lanes that turn out to be dead.
  template <typename BranchingOf>
  BLOCKSHOP_DEVICE LaneMask choose(Time bound, const Settled& lanes, BranchingOf branching_of) const {
    const ByLane<T> longest(write_terms<T>(shop_, rows_, weights_, shop_.time_bound(bound), scratch_));
    const BestPairs<T> best = choose_pairs<T>(shop_, rows_, scratch_, weights_);
    const ByLane<T> scores(best.score);
    const ByLane<T> machines(best.machine);
    const ByLane<T> positions(best.position);
    const ByLane<T> groups(best.group);
    const ByLane<T> bits(best.bit);
    const auto choose_in = [&](int lane) HWY_ATTR {
      Branching& branching = *branching_of(lane);
      branching = {longest[lane], bits[lane] == 0, {}, static_cast<float>(scores[lane])};
      if (!branching.is_leaf) {
        const int* stays = &shop_.stays_on[shop_.machines[machines[lane]].first_stay];
        branching.decision = {stays[positions[lane]], stays[groups[lane] + lowest_lane(bits[lane])]};
      }
      if (!shop_.has_conflicts) return LaneSweep{};
      const NodeRows<T> node = node_in(rows_, lane);
      branching.value = shop_.value(node);
      if ((lanes.moving >> lane & 1U) != 0) return LaneSweep{};
      return LaneSweep{!ConflictChooser<T>(shop_, weights_, workspace_, node, branching).improve()};
    };
    return in_each_lane(lanes.live, choose_in).dead;
  }

 private:
  /// One pass over the orders that others force.
  BLOCKSHOP_DEVICE void imply() const {
    using P = Packed<T>;
    P* const rows = packed(rows_);
    meet_team();
    for (int set = own_subteam<P>(); set < static_cast<int>(shop_.implication_sets.size());
         set += subteams<P>())
      for (const LaneImplication rule : shop_.implication_sets[set].of(shop_.implications))
        store(hn::OrAnd(load(at_byte(rows, rule.to)), load(at_byte(rows, rule.from)), low_bits<P>(rule.mask)),
              at_byte(rows, rule.to));
    meet_team();
  }

  /// One round of immediate selection, heads and tails.
  BLOCKSHOP_DEVICE LaneSweep sweep(Time bound) const {
    const std::span<const PlainStay> plain_stays = own(workspace_.plain_stays);
    const std::span<const Stretch> stretches =
        own(workspace_.stretches).first(own(workspace_.counts)[0].stretches);
    const RuleSweeper<T> rules(shop_);
    SweepTotals<T> totals{all<T>(0), all<T>(0)};
    for (const Stretch& stretch : stretches) {
      sweep_plain<T, true>(shop_, rows_, stretch.plain_stays.of(plain_stays), bound, totals);
      if (stretch.ruled != Stretch::kLast)
        rules.template visit<true>(rows_, shop_.choices[stretch.ruled], totals);
    }
    if (!shop_.lags.empty()) rules.follow_lags(rows_, totals);
    for (const int machine : shop_.crowded_machines)
      if (shop_.beyond_node) FullSets<T>(shop_, shop_.machines[machine], scratch_).follow(rows_, totals);
    for (int index = static_cast<int>(stretches.size()) - 1; index >= 0; --index) {
      const Stretch& stretch = stretches[index];
      if (stretch.ruled != Stretch::kLast)
        rules.template visit<false>(rows_, shop_.choices[stretch.ruled], totals);
      sweep_plain<T, false>(shop_, rows_, stretch.plain_stays.of(plain_stays), bound, totals);
    }
    const V rise = sum_over_team<T>(totals.rise);
    return {bits_of<T>(hn::Gt(max_over_team<T>(totals.longest), all<T>(bound - 1))), nonzero<T>(rise),
            bits_of<T>(hn::Gt(rise, all<T>(shop_.tolerance)))};
  }

  BLOCKSHOP_DEVICE LaneSweep find_edges_where_tight(Time bound) const {
    LaneSweep found;
    for (const LaneMachine& machine : shop_.machines)
      if (shop_.finds_edges_on(machine, bound)) found |= find_edges(machine, bound);
    return found;
  }

  /// What the heads leave of the bound gives each event with a penalty a latest time.
  BLOCKSHOP_DEVICE LaneSweep limit_ends(Time bound, LaneMask lanes) const {
    return in_each_lane(lanes, [&](int lane) HWY_ATTR {
      const NodeRows<T> node = node_in(rows_, lane);
      const Time left = bound - 1 - (shop_.is_sum ? shop_.value(node) : 0);
      if (left < 0) return LaneSweep{true};
      Time rise = 0;
      BLOCKSHOP_ROLLED
      for (const LanePenalty& penalty : shop_.penalties) {
        if (shop_.is_sum && penalty.weight == 0) continue;
        const Time latest = shop_.is_sum
                                ? std::max<Time>(penalty.due, node[penalty.rows.head]) + left / penalty.weight
                                : left;
        const Time tail = shop_.horizon - 1 - latest;
        if (tail <= node[penalty.rows.tail]) continue;
        rise = std::max(rise, tail - node[penalty.rows.tail]);
        node[penalty.rows.tail] = static_cast<T>(tail);
      }
      return LaneSweep{false, rise > 0, rise > shop_.tolerance / 16};
    });
  }

  /// Adds, for each event, in how many of these lanes it lies on a longest path.
  BLOCKSHOP_DEVICE void blame(LaneMask lanes) const {
    const std::span<const EventRows> events = shop_.events;
    const std::span<int> by_event = own(weights_.learnt.new_blame);
    const T* const rows = rows_;
    T* const paths = scratch_;
    V longest = all<T>(0);
    BLOCKSHOP_ROLLED
    for (int event = team_member(); event < static_cast<int>(events.size()); event += team_size()) {
      const V path = add_times<T>(load(rows, events[event].head), load(rows, events[event].tail));
      store(path, paths, event);
      longest = hn::Max(longest, path);
    }
    longest = max_over_team<T>(longest);
    BLOCKSHOP_ROLLED
    for (int event = team_member(); event < static_cast<int>(events.size()); event += team_size())
      add_once(by_event[event], count_lanes(bits_of<T>(hn::Eq(load(paths, event), longest)) & lanes));
    meet_team();
  }

  const LaneShop& shop_;
  const LaneWorkspace& workspace_;
  const WeightTables& weights_;
  T* rows_;
  T* scratch_;
};

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#include "search/lanes/batch.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace blockshop {
namespace {

constexpr Effort kRoomEffortPerStay = 3;

Effort plain_sweep_effort(const Graph& graph) { return 3 * graph.arcs() / 2 + 18 * Effort{graph.stays()}; }

Effort sweep_effort_of(const Graph& graph, const LaneShop& shop, int lane_bytes) {
  Effort effort = plain_sweep_effort(graph);
  for (const LaneStay& stay : shop.stays) {
    if (shop.plain_stays[stay.choice].positions > 0) continue;
    effort += 10;
    if (stay.machine == LaneStay::kNoMachine) continue;
    const LaneMachine& machine = shop.machines[stay.machine];
    effort += (machine.is_parallel ? 7 : 1) * machine.stays * (lane_bytes == 2 ? 1 : 2);
  }
  return effort;
}

Effort conflict_effort_of(const LaneShop& shop) {
  Effort effort = shop.has_conflicts ? shop.rows : 0;
  for (const LaneMachine& machine : shop.machines)
    effort += machine.orders_all_pairs ? 0 : Effort{machine.stays} * (30 + machine.stays);
  return effort;
}

}  // namespace

template <typename Visitor>
auto LaneBatch::with_node(int lane, Visitor visit) const {
  const auto as = [&]<typename T>(T* values) { return visit(NodeRows<T>{values + lane, lanes()}); };
  if (tables_.format().lane_bytes == 2) return as(reinterpret_cast<std::int16_t*>(block_));
  if (tables_.format().lane_bytes == 4) return as(reinterpret_cast<std::int32_t*>(block_));
  return as(reinterpret_cast<std::int64_t*>(block_));
}

LaneBatch::LaneBatch(const Graph& graph, Time highest_bound, const LaneOptions& options)
    : LaneBatch(graph, highest_bound, options,
                std::max(options.min_lane_bytes, lane_bytes_for(graph, highest_bound))) {}

LaneBatch::LaneBatch(const Graph& graph, Time highest_bound, const LaneOptions& options, int lane_bytes)
    : graph_(graph),
      completion_(graph),
      target_(lane_target(options.target, lane_bytes)),
      tables_(graph, completion_.gaps(), highest_bound, {target_.lanes, lane_bytes, options.beyond_node}),
      shop_(tables_.shop()),
      kernel_(target_.make_kernel(shop_)),
      root_(static_cast<std::size_t>(shop_.rows) * target_.lanes * lane_bytes / sizeof(CacheLine) + 1),
      block_(root_.front().bytes.data()),
      one_lane_(shop_.rows),
      sweep_effort_(sweep_effort_of(graph, shop_, lane_bytes)),
      conflict_effort_(conflict_effort_of(shop_)) {
  with_node(0, [&]<typename T>(NodeRows<T> node) {
    for (int row = 0; row < shop_.rows; ++row) node[row] = static_cast<T>(tables_.root()[row]);
  });
}

Time LaneBatch::get(int row, int lane) const {
  return with_node(lane, [&](auto node) -> Time { return node[row]; });
}

std::span<const Time> LaneBatch::rows_of(int lane) {
  with_node(lane, [&](auto node) {
    for (int row = 0; row < shop_.rows; ++row) one_lane_[row] = node[row];
  });
  return one_lane_;
}

void LaneBatch::load(std::span<const LaneSource> sources, LaneBlock& block) {
  const int count = static_cast<int>(sources.size());
  block_ = block.front().bytes.data();
  lanes_ = {first_lanes(count)};
  kernel_->gather(sources, block_);
  if (renews_order(batches_++)) kernel_->renew_order(block_, count / 2);
  effort_ += sweep_effort_;
}

void LaneBatch::select(int lane, Decision decision) {
  with_node(lane, [&](auto node) { shop_.select(node, decision); });
}

bool LaneBatch::is_selected(int lane, Decision decision) const {
  return with_node(lane, [&](auto node) { return shop_.is_selected(node, decision); });
}

LaneMask LaneBatch::with_forbidden_cycle(LaneMask lanes) {
  LaneMask found = 0;
  for (; lanes != 0; lanes &= lanes - 1) {
    const int lane = std::countr_zero(lanes);
    effort_ += exact_effort(graph_);
    if (!completion_.exact_heads().run(tables_.selection_of(rows_of(lane)))) found |= LaneMask{1} << lane;
  }
  return found;
}

LaneSweep LaneBatch::find_edges(int machine, Time bound) {
  return kernel_->find_edges(block_, machine, bound);
}

LaneSweep LaneBatch::settle(Time bound, int stragglers, LaneMask strict, BranchWeights& weights) {
  const Effort ends = shop_.is_textbook ? 0 : Effort{graph_.jobs()} * std::popcount(lanes_.live);
  lanes_ = kernel_->settle(block_,
                           {bound, lanes_.live, strict, stragglers, kMaxSweeps, records_blame(batches_ - 1)},
                           weights.tables());
  effort_ += sweep_effort_ * (lanes_.sweeps + (shop_.swaps ? 0 : 1)) +
             ends * (shop_.is_sum ? 6 + 4 * lanes_.sweeps : 1);
  for (const LaneMachine& machine : shop_.machines)
    effort_ += shop_.finds_edges_on(machine, bound) ? Effort{machine.stays} * (7 * machine.stays + 80) : 0;
  lanes_.live &= ~with_forbidden_cycle(lanes_.doubtful);
  lanes_.moving &= lanes_.live;
  return {~lanes_.live, lanes_.moving};
}

LaneMask LaneBatch::choose(Time bound, BranchWeights& weights, std::span<Branching> branchings) {
  weights.fit(shop_.time_bound(bound));
  effort_ += plain_sweep_effort(graph_) + conflict_effort_ * std::popcount(lanes_.live & ~lanes_.moving);
  return kernel_->choose(block_, bound, lanes_, weights.tables(), branchings);
}

double LaneBatch::room(int lane, Time bound) {
  double slack = 0;
  for (int event = 0; event < graph_.events(); ++event)
    if (graph_.starting_at(event) != Graph::kNone)
      slack += static_cast<double>(shop_.time_bound(bound) - head(lane, event) - tail(lane, event));
  effort_ += kRoomEffortPerStay * graph_.stays();
  return slack;
}

Completed LaneBatch::complete(int lane, Time bound) {
  effort_ += 2 * exact_effort(graph_);
  const std::span<const Time> node = rows_of(lane);
  return completion_.run(tables_.selection_of(node), tables_.heads_of(node), bound);
}

Effort LaneBatch::take_effort() { return std::exchange(effort_, 0); }

}  // namespace blockshop

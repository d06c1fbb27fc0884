#include "search/lanes/batch.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <limits>
#include <numeric>
#include <utility>

#include "search/lanes/implications.hpp"
#include "search/leaf.hpp"
#include "search/root_bound.hpp"

namespace blockshop {
namespace {

// A positive cycle shows when heads climb to the bound, which takes for ever if it is short and the bound is
// not. Lanes that still move after this many sweeps are therefore tested exactly.
constexpr int kMaxSweeps = 24;

// Edge finding costs about three sweeps, and pays only on a machine whose own bound is within a tenth of the
// node's.
constexpr Time kBoundPerTightSlack = 10;
constexpr int kSweepsBeforeEdges = 2;

/// A lane hardly moves if its heads and tails together rise by at most so many median durations.
constexpr Time kToleratedDurations = 4;

constexpr unsigned kBatchesPerOrder = 16;
constexpr unsigned kBatchesPerBlame = 4;

constexpr Effort kExactEffortPerArc = 8;
constexpr Effort kRoomEffortPerStay = 3;

template <typename T>
bool fits(const Graph& graph, Time horizon) {
  return horizon <= std::numeric_limits<T>::max() / 2 && graph.machines() <= std::numeric_limits<T>::max();
}

int lane_bytes_for(const Graph& graph, Time horizon) {
  for (int stay = 0; stay < graph.stays(); ++stay) horizon = std::max(horizon, graph.stay(stay).duration);
  if (fits<std::int16_t>(graph, horizon)) return 2;
  return fits<std::int32_t>(graph, horizon) ? 4 : 8;
}

Time tolerance_for(const Graph& graph, Time horizon) {
  std::vector<Time> durations(graph.stays());
  for (int stay = 0; stay < graph.stays(); ++stay) durations[stay] = graph.stay(stay).duration;
  const auto median = durations.begin() + graph.stays() / 2;
  std::nth_element(durations.begin(), median, durations.end());
  return kToleratedDurations * std::min(*median, horizon / 16);
}

template <typename T>
T read(const std::byte* at) {
  T value;
  std::memcpy(&value, at, sizeof value);
  return value;
}

template <typename T>
void write(std::byte* at, Time value) {
  const auto narrow = static_cast<T>(value);
  std::memcpy(at, &narrow, sizeof narrow);
}

}  // namespace

LaneBatch::LaneBatch(const Graph& graph, Time horizon, const LaneOptions& options)
    : lane_bytes_(std::max(options.min_lane_bytes, lane_bytes_for(graph, horizon))),
      kernel_(make_lane_kernel(graph, lane_bytes_, options.target)),
      layout_(kernel_->layout()),
      row_bytes_(kernel_->lanes() * lane_bytes_),
      root_(static_cast<std::size_t>(layout_.rows()) * row_bytes_ / sizeof(CacheLine) + 1),
      tolerance_(tolerance_for(graph, horizon)),
      order_(graph.stays()),
      moments_(graph.stays()),
      sweep_effort_(3 * graph.arcs() / 2 + 18 * graph.stays()) {
  std::iota(order_.begin(), order_.end(), 0);
  write_root();
  if (!options.beyond_node) return;
  rules_ = lane_rules(layout_);
  machine_bounds_ = machine_bounds(graph);
}

// Heads and tails start at zero. The stays of one job on one machine get their order, so they are never open.
void LaneBatch::write_root() {
  const Graph& graph = layout_.graph();
  block_ = root_.front().bytes.data();
  for (int machine = 0; machine < graph.machines(); ++machine) {
    const std::vector<int>& stays = graph.stays_on(machine);
    for (auto first = stays.begin(); first != stays.end(); ++first)
      for (auto second = first + 1;
           second != stays.end() && graph.stay(*second).job == graph.stay(*first).job; ++second)
        select(0, {*first, *second});
  }
}

Time LaneBatch::get(int row, int lane) const {
  const std::byte* at = block_ + row * row_bytes_ + lane * lane_bytes_;
  if (lane_bytes_ == 2) return read<std::int16_t>(at);
  return lane_bytes_ == 4 ? read<std::int32_t>(at) : read<std::int64_t>(at);
}

void LaneBatch::set(int row, int lane, Time value) {
  std::byte* at = block_ + row * row_bytes_ + lane * lane_bytes_;
  if (lane_bytes_ == 2) return write<std::int16_t>(at, value);
  return lane_bytes_ == 4 ? write<std::int32_t>(at, value) : write<std::int64_t>(at, value);
}

void LaneBatch::load(std::span<const LaneSource> sources, LaneBlock& block) {
  block_ = block.front().bytes.data();
  used_ = static_cast<LaneMask>((std::uint64_t{1} << sources.size()) - 1);
  kernel_->gather(sources, block_);
  if (batches_++ % kBatchesPerOrder == 0) follow_time(static_cast<int>(sources.size()) / 2);
  effort_ += sweep_effort_;
}

void LaneBatch::select(int lane, Decision decision) {
  const int row = layout_.row_of(decision);
  set(row, lane, get(row, lane) | layout_.bit_of(decision));
}

bool LaneBatch::is_selected(int lane, Decision decision) const {
  return (get(layout_.row_of(decision), lane) & layout_.bit_of(decision)) != 0;
}

// The nodes of a batch are close kin, so one of them tells the order of time for all.
void LaneBatch::follow_time(int lane) {
  const Graph& graph = layout_.graph();
  for (int stay = 0; stay < graph.stays(); ++stay) {
    const int start = graph.start(stay);
    moments_[stay] = head(lane, start) - tail(lane, start) + head(lane, start + 1) - tail(lane, start + 1);
  }
  const auto earlier = [&](int a, int b) { return std::pair(moments_[a], a) < std::pair(moments_[b], b); };
  std::sort(order_.begin(), order_.end(), earlier);
  kernel_->set_order(order_);
}

LaneMask LaneBatch::with_forbidden_cycle(LaneMask lanes) {
  LaneMask found = 0;
  for (; lanes != 0; lanes &= lanes - 1) {
    const int lane = std::countr_zero(lanes);
    effort_ += kExactEffortPerArc * layout_.graph().arcs();
    if (!exact_heads(layout_.graph(), [&](Decision decision) { return is_selected(lane, decision); }))
      found |= LaneMask{1} << lane;
  }
  return found;
}

LaneSweep LaneBatch::find_edges(int machine, Time bound) {
  const Effort stays = layout_.machines()[machine].stays;
  effort_ += stays * (7 * stays + 80);
  return kernel_->find_edges(block_, machine, bound);
}

LaneSweep LaneBatch::find_edges_where_tight(Time bound) {
  LaneSweep all{};
  for (int machine = 0; machine < std::ssize(machine_bounds_); ++machine) {
    if (machine_bounds_[machine] < bound - bound / kBoundPerTightSlack) continue;
    const LaneSweep found = find_edges(machine, bound);
    all.dead |= found.dead;
    all.moving |= found.moving;
  }
  return all;
}

LaneSweep LaneBatch::settle(Time bound, int stragglers, LaneMask strict, BranchWeights& weights) {
  LaneMask live = used_;
  LaneMask moving = 0;
  const auto sweep = [&] {
    const LaneSweep outcome = kernel_->sweep(block_, bound, tolerance_);
    if (const LaneMask died = outcome.dead & live; died != 0 && batches_ % kBatchesPerBlame == 0)
      kernel_->blame(block_, died, weights.blame());
    live &= ~outcome.dead;
    moving = (outcome.surging | (outcome.moving & strict)) & live;
    effort_ += sweep_effort_;
  };
  kernel_->imply(block_, rules_);
  int sweeps = 0;
  for (bool is_due = true; is_due && sweeps < kMaxSweeps;) {
    sweep();
    is_due = ++sweeps < kSweepsBeforeEdges || std::popcount(moving) > stragglers;
    if (sweeps != kSweepsBeforeEdges) continue;
    const LaneSweep edges = find_edges_where_tight(bound);
    live &= ~edges.dead;
    moving &= live;
    is_due |= (edges.moving & live) != 0;
  }

  if (!layout_.graph().swaps()) {
    const LaneSweep peeling = kernel_->find_swaps(block_, live, kMaxSweeps);
    live &= ~(peeling.dead | with_forbidden_cycle(peeling.moving));
    effort_ += sweep_effort_;
  }
  if (sweeps == kMaxSweeps) live &= ~with_forbidden_cycle(moving & live);
  used_ = live;
  return {~live, moving & live};
}

void LaneBatch::choose(Time bound, BranchWeights& weights, std::span<LaneChoice> choices) {
  weights.fit(bound);
  kernel_->choose(block_, bound, weights, choices);
  effort_ += sweep_effort_;
}

double LaneBatch::room(int lane, Time bound) {
  const Graph& graph = layout_.graph();
  double slack = 0;
  for (int stay = 0; stay < graph.stays(); ++stay)
    slack += static_cast<double>(bound - head(lane, graph.start(stay)) - tail(lane, graph.start(stay)));
  effort_ += kRoomEffortPerStay * graph.stays();
  return slack;
}

std::optional<Schedule> LaneBatch::schedule(int lane) {
  effort_ += 2 * kExactEffortPerArc * layout_.graph().arcs();
  return leaf_schedule(layout_.graph(), [&](Decision decision) { return is_selected(lane, decision); });
}

Effort LaneBatch::take_effort() { return std::exchange(effort_, 0); }

}  // namespace blockshop

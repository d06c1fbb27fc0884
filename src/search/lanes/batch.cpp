#include "search/lanes/batch.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>
#include <utility>

#include "search/lanes/implications.hpp"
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
  std::vector<Time> durations;
  for (int stay = 0; stay < graph.stays(); ++stay)
    if (!graph.operation_of(stay).is_wait()) durations.push_back(graph.stay(stay).duration);
  const auto median = durations.begin() + std::ssize(durations) / 2;
  std::nth_element(durations.begin(), median, durations.end());
  return kToleratedDurations * std::min(*median, horizon / 16);
}

Effort sweep_effort_of(const Graph& graph, const LaneRules& rules, int lane_bytes) {
  Effort effort = 3 * graph.arcs() / 2 + 18 * Effort{graph.stays()};
  for (int stay = 0; stay < graph.stays(); ++stay) {
    if (rules.is_plain(graph.stay(stay).operation)) continue;
    const Effort per_pair = graph.is_pool(graph.stay(stay).machine) ? 7 : 1;
    effort += 10 + per_pair * std::ssize(rules.stay(stay).pairs) * (lane_bytes == 2 ? 1 : 2);
  }
  return effort;
}

Time time_horizon(const Graph& graph, Time horizon) {
  return graph.is_plain() ? horizon : horizon_below(graph, horizon);
}

}  // namespace

LaneBatch::LaneBatch(const Graph& graph, Time horizon, const LaneOptions& options)
    : graph_(graph),
      completion_(graph),
      lane_bytes_(std::max(options.min_lane_bytes, lane_bytes_for(graph, time_horizon(graph, horizon)))),
      kernel_(make_lane_kernel(graph, completion_.gaps(), time_horizon(graph, horizon), lane_bytes_,
                               options.target)),
      layout_(kernel_->layout()),
      conflicts_(layout_, kernel_->rules()),
      width_(kernel_->lanes()),
      root_(static_cast<std::size_t>(layout_.rows()) * width_ * lane_bytes_ / sizeof(CacheLine) + 1),
      tolerance_(tolerance_for(graph, time_horizon(graph, horizon))),
      order_(graph.operations()),
      moments_(graph.operations()),
      scratch_(layout_.rows()),
      sweep_effort_(sweep_effort_of(graph, kernel_->rules(), lane_bytes_)) {
  std::iota(order_.begin(), order_.end(), 0);
  write_root();
  if (!options.beyond_node) return;
  implications_ = lane_implications(layout_);
  if (graph.objective() == Objective::makespan) machine_bounds_ = machine_bounds(graph);
}

template <typename Visit>
auto LaneBatch::with_values(Visit visit) const {
  if (lane_bytes_ == 2) return visit(reinterpret_cast<std::int16_t*>(block_));
  if (lane_bytes_ == 4) return visit(reinterpret_cast<std::int32_t*>(block_));
  return visit(reinterpret_cast<std::int64_t*>(block_));
}

Time LaneBatch::get(int row, int lane) const {
  return with_values([&](const auto* values) -> Time { return values[row * width_ + lane]; });
}

void LaneBatch::set(int row, int lane, Time value) {
  with_values([&]<typename T>(T* values) { values[row * width_ + lane] = static_cast<T>(value); });
}

// The stays of one job on one unit get their order, so they are never open.
void LaneBatch::write_root() {
  block_ = root_.front().bytes.data();
  for (int machine = 0; machine < graph_.machines(); ++machine) {
    const std::vector<int>& stays = graph_.stays_on(machine);
    for (auto first = stays.begin(); first != stays.end() && !graph_.is_pool(machine); ++first)
      for (auto second = first + 1;
           second != stays.end() && graph_.stay(*second).job == graph_.stay(*first).job; ++second)
        select(0, {*first, *second});
  }
  if (graph_.is_plain()) return;
  const Time horizon = kernel_->rules().horizon();
  for (int event = 0; event < graph_.events(); ++event) {
    set(layout_.head_row(event), 0, std::min(graph_.earliest(event), horizon));
    set(layout_.tail_row(event), 0, std::clamp<Time>(horizon - 1 - graph_.latest(event), 0, horizon));
  }
  for (int stay = 0; stay < graph_.stays(); ++stay) {
    const LaneLayout::StayRows& rows = layout_.rows_of(stay);
    set(rows.start_head, 0,
        std::clamp(completion_.gaps().first_start(stay), get(rows.start_head, 0), horizon));
    if (graph_.is_optional(stay)) continue;
    set(rows.option, 0, LaneLayout::kTaken);
    if (graph_.stay(stay).machine < graph_.machines())
      set(layout_.taken_row(stay), 0, get(layout_.taken_row(stay), 0) | layout_.bit_of({stay, stay}));
  }
}

void LaneBatch::load(std::span<const LaneSource> sources, LaneBlock& block) {
  block_ = block.front().bytes.data();
  used_ = static_cast<LaneMask>((std::uint64_t{1} << sources.size()) - 1);
  kernel_->gather(sources, block_);
  if (batches_++ % kBatchesPerOrder == 0) follow_time(static_cast<int>(sources.size()) / 2);
  effort_ += sweep_effort_;
}

void LaneBatch::select(int lane, Decision decision) {
  if (decision.kind == Decision::kTake || decision.kind == Decision::kDrop) {
    const Operation& operation = graph_.operation_of(decision.first);
    for (int stay = operation.first_stay; stay < operation.end_stay; ++stay)
      if ((stay == decision.first) == (decision.kind == Decision::kDrop))
        set(layout_.rows_of(stay).option, lane, LaneLayout::kDropped);
    return;
  }
  const int row = layout_.row_of(decision);
  set(row, lane, get(row, lane) | layout_.bit_of(decision));
}

bool LaneBatch::is_selected(int lane, Decision decision) const {
  if (decision.kind == Decision::kDrop)
    return get(layout_.rows_of(decision.first).option, lane) == LaneLayout::kDropped;
  return (get(layout_.row_of(decision), lane) & layout_.bit_of(decision)) != 0;
}

Selection LaneBatch::selection_of(int lane) const {
  return [this, lane](Decision decision) { return is_selected(lane, decision); };
}

// The nodes of a batch are close kin, so one of them tells the order of time for all. Under a sum, tails
// differ too much between jobs to tell it.
void LaneBatch::follow_time(int lane) {
  const Time tails = graph_.objective() == Objective::makespan ? 1 : 0;
  for (int operation = 0; operation < graph_.operations(); ++operation) {
    const int start = graph_.start(graph_.operation(operation).first_stay);
    moments_[operation] =
        head(lane, start) + head(lane, start + 1) - tails * (tail(lane, start) + tail(lane, start + 1));
  }
  const auto earlier = [&](int a, int b) { return std::pair(moments_[a], a) < std::pair(moments_[b], b); };
  std::sort(order_.begin(), order_.end(), earlier);
  kernel_->set_order(order_);
}

LaneMask LaneBatch::with_forbidden_cycle(LaneMask lanes) {
  LaneMask found = 0;
  for (; lanes != 0; lanes &= lanes - 1) {
    const int lane = std::countr_zero(lanes);
    effort_ += exact_effort(graph_);
    if (!completion_.exact_heads().run(selection_of(lane))) found |= LaneMask{1} << lane;
  }
  return found;
}

// What the heads leave of the bound gives each job a latest end.
LaneSweep LaneBatch::limit_ends(Time bound, LaneMask lanes) {
  LaneSweep outcome{};
  const Time most = kernel_->rules().horizon() - 1;
  const bool is_sum = graph_.objective() != Objective::makespan;
  effort_ += Effort{graph_.jobs()} * std::popcount(lanes) * (is_sum ? 6 : 1);
  with_values([&]<typename T>(T* values) {
    for (; lanes != 0; lanes &= lanes - 1) {
      const int lane = std::countr_zero(lanes);
      const auto end_of = [&](int job) -> Time {
        return values[layout_.head_row(graph_.last_event(job)) * width_ + lane];
      };
      const Time left = bound - 1 - (is_sum ? graph_.value(end_of) : 0);
      if (left < 0) outcome.dead |= LaneMask{1} << lane;
      Time rise = 0;
      for (int job = 0; job < graph_.jobs() && left >= 0; ++job) {
        const Penalty& penalty = graph_.penalty(job);
        if (is_sum && penalty.weight == 0) continue;
        const Time latest = is_sum ? std::max(penalty.due, end_of(job)) + left / penalty.weight : left;
        T& tail = values[layout_.tail_row(graph_.last_event(job)) * width_ + lane];
        if (most - latest <= tail) continue;
        rise = std::max(rise, most - latest - tail);
        tail = static_cast<T>(most - latest);
      }
      outcome.moving |= LaneMask{rise > 0} << lane;
      outcome.surging |= LaneMask{rise > tolerance_ / 16} << lane;
    }
  });
  return outcome;
}

LaneSweep LaneBatch::find_edges(int machine, Time bound) {
  const Effort stays = layout_.machines()[machine].stays;
  effort_ += stays * (7 * stays + 80);
  return kernel_->find_edges(block_, machine, time_bound(bound));
}

LaneSweep LaneBatch::find_edges_where_tight(Time bound) {
  LaneSweep all{};
  for (int machine = 0; machine < std::ssize(machine_bounds_); ++machine) {
    if (machine_bounds_[machine] < bound - bound / kBoundPerTightSlack) continue;
    all |= find_edges(machine, bound);
  }
  return all;
}

LaneSweep LaneBatch::settle(Time bound, int stragglers, LaneMask strict, BranchWeights& weights) {
  LaneMask live = used_;
  LaneMask moving = 0;
  const auto sweep = [&] {
    LaneSweep outcome = kernel_->sweep(block_, time_bound(bound), tolerance_);
    if (graph_.objective() != Objective::makespan) outcome |= limit_ends(bound, live & ~outcome.dead);
    if (const LaneMask died = outcome.dead & live; died != 0 && batches_ % kBatchesPerBlame == 0)
      kernel_->blame(block_, died, weights.blame());
    live &= ~outcome.dead;
    moving = (outcome.surging | (outcome.moving & strict)) & live;
    effort_ += sweep_effort_;
  };
  if (!graph_.is_plain()) live &= ~limit_ends(bound, live).dead;
  kernel_->imply(block_, implications_);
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

  if (!graph_.swaps()) {
    const LaneSweep peeling = kernel_->find_swaps(block_, live, kMaxSweeps);
    live &= ~(peeling.dead | with_forbidden_cycle(peeling.moving));
    effort_ += sweep_effort_;
  }
  if (sweeps == kMaxSweeps) live &= ~with_forbidden_cycle(moving & live);
  used_ = live;
  settled_ = live & ~moving;
  return {~live, moving & live};
}

LaneMask LaneBatch::choose(Time bound, BranchWeights& weights, std::span<LaneChoice> choices) {
  weights.fit(time_bound(bound));
  kernel_->choose(block_, time_bound(bound), weights, choices);
  effort_ += 3 * graph_.arcs() / 2 + 18 * Effort{graph_.stays()};
  LaneMask dead = 0;
  for (int lane = 0; lane < std::ssize(choices) && conflicts_.has_work(); ++lane) {
    if ((used_ >> lane & 1U) == 0) continue;
    choices[lane].value = graph_.value([&](int job) { return head(lane, graph_.last_event(job)); });
    if ((settled_ >> lane & 1U) == 0) continue;
    with_values([&](const auto* values) {
      for (int row = 0; row < layout_.rows(); ++row) scratch_[row] = values[row * width_ + lane];
    });
    if (!conflicts_.improve(scratch_, weights, choices[lane])) dead |= LaneMask{1} << lane;
    effort_ += layout_.rows() + conflicts_.effort();
  }
  return dead;
}

double LaneBatch::room(int lane, Time bound) {
  double slack = 0;
  for (int event = 0; event < graph_.events(); ++event)
    if (graph_.starting_at(event) != Graph::kNone)
      slack += static_cast<double>(time_bound(bound) - head(lane, event) - tail(lane, event));
  effort_ += kRoomEffortPerStay * graph_.stays();
  return slack;
}

Completed LaneBatch::complete(int lane, Time bound) {
  effort_ += 2 * exact_effort(graph_);
  for (int event = 0; event < graph_.events(); ++event) scratch_[event] = head(lane, event);
  return completion_.run(selection_of(lane), std::span(scratch_).first(graph_.events()), bound);
}

Effort LaneBatch::take_effort() { return std::exchange(effort_, 0); }

}  // namespace blockshop

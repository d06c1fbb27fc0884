#include "gpu/device_pool.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>
#include <utility>

#include "gpu/listing.hpp"

namespace blockshop::gpu {
namespace {

/// Calls `visit` with a value of the lanes' type.
template <typename Visitor>
void with_lane_type(Variant variant, Visitor visit) {
  if (lane_bytes_of(variant) == 2) return visit(std::int16_t{});
  if (lane_bytes_of(variant) == 4) return visit(std::int32_t{});
  return visit(std::int64_t{});
}

template <typename Item>
Item* of_block(std::span<Item> first, int block) {
  return first.data() + block * first.size();
}

bool is_within(std::int64_t value, std::int64_t most) { return value >= 0 && value <= most; }

}  // namespace

DevicePool::DevicePool(const Graph& graph, Time highest_bound, const Gpu& gpu, const PoolLimits& limits)
    : graph_(graph),
      highest_bound_(highest_bound),
      stream_(gpu),
      completion_(graph),
      weights_(graph),
      variant_(choose_variant(stream_, graph, completion_.gaps(), highest_bound, limits)),
      tables_(graph, completion_.gaps(), highest_bound,
              {.lanes = kWarpSize, .lane_bytes = lane_bytes_of(variant_), .is_for_team = true}),
      sizing_(choose_sizing(stream_, graph, tables_.shop(), variant_, limits)),
      nodes_per_doubling_(limits.nodes_per_doubling) {
  upload_shop();
  allocate_stacks();
  clear();
}

void DevicePool::upload_shop() {
  const auto for_all = [&]<typename Item>(std::span<const Item> table) { return stream_.uploaded(table); };
  const auto for_each = [&]<typename Item>(std::span<Item> table) {
    return stream_.uploaded<Item>(table, blocks());
  };
  pool_.shop = tables_.shop(for_all);
  const WeightTables weights = weights_.tables();
  offsets_ = stream_.allocate<std::uint32_t>(weights.offsets.size());
  pool_.weights = {.rule = weights.rule,
                   .stays = for_all(weights.stays),
                   .pairs = for_all(weights.pairs),
                   .first_stays = for_all(weights.first_stays),
                   .offsets = offsets_,
                   .job_shares = for_all(weights.job_shares),
                   .learnt = {for_each(weights.learnt.survival), for_each(weights.learnt.new_blame),
                              for_each(weights.learnt.blame), for_each(weights.learnt.factors),
                              for_each(weights.learnt.table)}};
  pool_.bound = -1;
  with_lane_type(variant_, [&]<typename T>(T /*type*/) {
    std::vector<T> root;
    for (const Time value : tables_.root()) root.insert(root.end(), kWarpSize, static_cast<T>(value));
    pool_.root = for_all(std::as_bytes(std::span(root)));
  });
}

void DevicePool::allocate_stacks() {
  const Capacity capacity = pool_.capacity = sizing_.capacity;
  const int lane_bytes = lane_bytes_of(variant_);
  pool_.workspace =
      LaneWorkspace::make(pool_.shop, subteams_of(sizing_.launch.threads / kWarpSize, lane_bytes),
                          [&]<typename Item>(std::span<Item>& span, std::size_t size, bool is_by_lane) {
                            span = stream_.allocate<Item>(size, blocks() * (is_by_lane ? kWarpSize : 1));
                          });
  pool_.nodes_left = stream_.allocate<int>(1).data();
  pool_.steal_slots = stream_.allocate<StealSlot>(blocks() + sizing_.host_steal_slots);
  pool_.paths =
      stream_.allocate<Decision>(std::size_t{1} * blocks() * sizing_.longest_path + sizing_.host_decisions);
  pool_.counters = stream_.allocate<Counters>(1, blocks());
  pool_.stack = stream_.allocate<Entry>(capacity.forks, blocks());
  pool_.forks = stream_.allocate<Fork>(capacity.forks, blocks());
  pool_.freed_forks = stream_.allocate<int>(capacity.forks, blocks());
  pool_.states =
      stream_.allocate<std::byte>(std::size_t{1} * capacity.states * pool_.shop.rows * lane_bytes, blocks());
  pool_.rows =
      stream_.allocate<std::byte>(is_shared(variant_) ? 0 : batch_bytes(pool_.shop, lane_bytes), blocks());
}

void DevicePool::clear() {
  counters_.assign(blocks(), {});
  steal_slots_.clear();
  for (std::int64_t block = 0; block < blocks(); ++block)
    steal_slots_.push_back({.first = sizing_.host_decisions + block * sizing_.longest_path});
  offered_.clear();
  has_changes_ = true;
}

int DevicePool::on_offer() const {
  return static_cast<int>(std::ranges::count(steal_slots_, StealSlot::kFull, &StealSlot::state));
}

int DevicePool::size() const {
  int nodes = on_offer();
  for (const Counters& counters : counters_) nodes += counters.open;
  return nodes;
}

int DevicePool::busy_blocks() const {
  return static_cast<int>(
      std::ranges::count_if(counters_, [](const Counters& block) { return block.open > 0; }));
}

void DevicePool::offer(std::vector<Subtree>& waiting) {
  if (std::any_of(steal_slots_.begin() + blocks(), steal_slots_.end(),
                  [](const StealSlot& slot) { return slot.state == StealSlot::kFull; }))
    return;
  steal_slots_.resize(blocks());
  offered_.clear();
  Path paths;
  for (; !waiting.empty() && std::ssize(offered_) < sizing_.host_steal_slots; waiting.pop_back()) {
    Path& path = waiting.back().path;
    if (std::ssize(path) > sizing_.capacity.dive) {  // Such a path may repeat decisions.
      std::ranges::sort(path);
      path.erase(std::unique(path.begin(), path.end()), path.end());
    }
    if (std::ssize(path) > sizing_.longest_path) fail("a path is longer than the shop allows");
    if (std::ssize(paths) + std::ssize(path) > sizing_.host_decisions) break;
    steal_slots_.push_back(
        {StealSlot::kFull, static_cast<int>(path.size()), std::ssize(paths), waiting.back().bound});
    paths.insert(paths.end(), path.begin(), path.end());
    offered_.push_back(std::move(waiting.back()));
    has_changes_ = true;
  }
  if (!paths.empty()) stream_.upload(pool_.paths.data(), paths.data(), paths.size());
}

void DevicePool::launch(int blocks, Pool pool, Time bound, int nodes) {
  if (bound > highest_bound_)
    throw std::logic_error("the bound is above the highest that a GPU's pool was made for");
  pool.bound = std::max<Time>(bound, 0);
  weights_.fit(pool.shop.time_bound(pool.bound));
  const WeightTables weights = weights_.tables();
  if (std::exchange(pool_.bound, pool.bound) != pool.bound)
    stream_.upload(offsets_.data(), weights.offsets.data(), offsets_.size());
  pool.weights.shift = weights.shift;
  pool.weights.score_per_slack = weights.score_per_slack;
  pool.steal_slots = pool.steal_slots.first(steal_slots_.size());
  if (std::exchange(has_changes_, false)) {
    stream_.upload(pool.counters.data(), counters_.data(), counters_.size());
    stream_.upload(pool.steal_slots.data(), steal_slots_.data(), steal_slots_.size());
  }
  stream_.upload(pool.nodes_left, &nodes, 1);
  Launch grid = sizing_.launch;
  grid.blocks = blocks;
  stream_.launch(grid, pool);
  fetch_counters();
}

void DevicePool::fetch_counters() {
  stream_.download(counters_.data(), pool_.counters.data(), counters_.size());
  stream_.download(steal_slots_.data(), pool_.steal_slots.data(), steal_slots_.size());
  const auto adds_up = [&](const Counters& block) {
    // Every fork in use leads to an open node, so forks without nodes would mean that a subtree is lost.
    return is_within(block.open, sizing_.capacity.forks) &&
           is_within(block.forks_made, sizing_.capacity.forks) &&
           is_within(block.forks_freed, block.forks_made) &&
           (block.open > 0 || block.forks_made == block.forks_freed);
  };
  const auto is_sound = [&](const StealSlot& slot) {
    return is_within(slot.state, StealSlot::kFull) && is_within(slot.depth, sizing_.longest_path);
  };
  if (!std::ranges::all_of(counters_, adds_up) || !std::ranges::all_of(steal_slots_, is_sound))
    fail("its counters do not add up");
}

Slice DevicePool::run(int turns, Time bound, std::uint64_t max_nodes) {
  // Blocks draw on one budget, so they all end within a batch of each other.
  const std::uint64_t workers = std::clamp(busy_blocks() + on_offer(), 1, launched_blocks_);
  const std::uint64_t allowed = std::min(max_nodes, workers * turns * sizing_.capacity.batch);
  const std::vector<Counters> before = counters_;
  pool_.turns = 2 * turns;
  launch(launched_blocks_, pool_, bound, static_cast<int>(allowed));
  Slice slice;
  turns_made_ = 0;
  for (int block = 0; block < blocks(); ++block) {
    slice.nodes += counters_[block].nodes - before[block].nodes;
    turns_made_ = std::max(turns_made_, static_cast<int>(counters_[block].batches - before[block].batches));
  }
  if (slice.nodes > allowed) fail("its counters do not add up");
  for (int block = 0; block < blocks(); ++block)
    if (std::exchange(counters_[block].asks_host, 0) != 0) answer(block, bound, slice);
  nodes_since_news_ = slice.best ? 0 : nodes_since_news_ + slice.nodes;
  if (nodes_since_news_ >= nodes_per_doubling_) {
    launched_blocks_ = std::min(2 * launched_blocks_, blocks());
    nodes_since_news_ = 0;
  }
  return slice;
}

/// Completes the leaves of the block's last batch, and tests its doubtful nodes for cycles, on the host.
void DevicePool::answer(int block, Time& bound, Slice& slice) {
  const int count = std::min(counters_[block].open, 2 * sizing_.capacity.batch);
  std::vector<Entry> entries = fetch_top(block, count);
  const std::vector<std::vector<Time>> states = fetch_states(block, entries, false);
  for (int index = 0; index < count; ++index) {
    Entry& entry = entries[index];
    const std::vector<Time>& rows = states[index];
    if (!entry.asks_host()) continue;
    const bool is_leaf = std::exchange(entry.stage, Stage::resumed) == Stage::leaf;
    if (entry.bound >= bound || (!is_leaf && !has_forbidden_cycle(rows))) continue;
    Completed completed =
        is_leaf ? completion_.run(tables_.selection_of(rows), tables_.heads_of(rows), bound) : Completed{};
    if (completed.plan) bound = slice.best.emplace(std::move(*completed.plan)).value;
    if (completed.branch) {
      entry.stage = Stage::decided;
      entry.decision = *completed.branch;
    } else {
      entry.bound = kNoBound;
    }
  }
  copy_top(block, entries, [&](Entry* device, Entry* host, int size) { stream_.upload(device, host, size); });
  has_changes_ = true;
}

bool DevicePool::has_forbidden_cycle(std::span<const Time> rows) {
  return !completion_.exact_heads().run(tables_.selection_of(rows));
}

template <typename Copy>
void DevicePool::copy_top(int block, std::span<Entry> entries, Copy copy) {
  const int count = static_cast<int>(entries.size());
  const int first = static_cast<int>((counters_[block].bottom + counters_[block].open - count) &
                                     (sizing_.capacity.forks - 1));
  const int unwrapped = std::min(count, sizing_.capacity.forks - first);
  copy(of_block(pool_.stack, block) + first, entries.data(), unwrapped);
  copy(of_block(pool_.stack, block), entries.data() + unwrapped, count - unwrapped);
}

std::vector<Entry> DevicePool::fetch_top(int block, int count) {
  std::vector<Entry> entries(count);
  copy_top(block, entries,
           [&](Entry* device, Entry* host, int size) { stream_.download(host, device, size); });
  return entries;
}

std::vector<std::vector<Time>> DevicePool::fetch_states(int block, std::span<const Entry> top,
                                                        bool fetches_all) {
  const int rows = pool_.shop.rows;
  std::vector<std::vector<Time>> states(top.size());
  const unsigned first = counters_[block].bottom + counters_[block].open - top.size();
  with_lane_type(variant_, [&]<typename T>(T /*type*/) {
    const T* all = reinterpret_cast<const T*>(of_block(pool_.states, block));
    std::vector<T> values;
    for (unsigned index = 0; index < top.size(); ++index) {
      const unsigned lane = (first + index) % kWarpSize;
      if (lane == 0) values.clear();
      if (!fetches_all && !top[index].asks_host()) continue;
      if (values.empty())
        values =
            stream_.downloaded(all + sizing_.capacity.state_at(first + index - lane, rows), rows * kWarpSize);
      for (int row = 0; row < rows; ++row) states[index].push_back(values[row * kWarpSize + lane]);
    }
  });
  return states;
}

std::vector<Fork> DevicePool::fetch_forks(int block) {
  return stream_.downloaded(of_block(pool_.forks, block), counters_[block].forks_made);
}

Subtree DevicePool::fetch_steal_slot(int index) {
  if (index >= blocks()) return offered_[index - blocks()];
  const StealSlot& slot = steal_slots_[index];
  Subtree subtree{stream_.downloaded(pool_.paths.data() + slot.first, slot.depth), slot.bound};
  for (const Decision decision : subtree.path) check_decision(graph_, decision);
  return subtree;
}

std::vector<Subtree> DevicePool::withdraw(int count) {
  std::vector<Subtree> subtrees;
  for (int index = static_cast<int>(steal_slots_.size()) - 1; index >= 0 && std::ssize(subtrees) < count;
       --index) {
    if (steal_slots_[index].state != StealSlot::kFull) continue;
    subtrees.push_back(fetch_steal_slot(index));
    steal_slots_[index].state = StealSlot::kEmpty;
    has_changes_ = true;
  }
  return subtrees;
}

std::vector<Subtree> DevicePool::list(std::size_t max_decisions) {
  Listing listing(graph_);
  for (int index = 0; index < std::ssize(steal_slots_); ++index)
    if (steal_slots_[index].state == StealSlot::kFull) listing.add(fetch_steal_slot(index));
  for (int block = 0; block < blocks(); ++block)
    if (counters_[block].open > 0) listing.add(fetch_top(block, counters_[block].open), fetch_forks(block));
  return listing.cover(max_decisions);
}

std::vector<Inspected> DevicePool::inspect(std::vector<Subtree>& subtrees, Time bound, bool beyond_node) {
  // A stack that is nearly full would take only part of a batch.
  std::vector<Subtree> batch;
  for (int room = sizing_.capacity.spare_room({});
       !subtrees.empty() && std::ssize(batch) < sizing_.capacity.batch;) {
    room -= static_cast<int>(subtrees.back().path.size()) + 2;
    if (room < 0 && !batch.empty()) break;
    batch.push_back(std::move(subtrees.back()));
    subtrees.pop_back();
  }
  std::ranges::reverse(batch);
  offer(batch);
  subtrees.insert(subtrees.end(), batch.begin(), batch.end());

  Pool pool = pool_;
  pool.turns = 1;
  pool.is_audit = true;
  pool.shop.beyond_node = pool.shop.is_serial = beyond_node;
  launch(1, pool, bound, kWarpSize);
  const int count = counters_[0].open;
  if (counters_[0].nodes != offered_.size() || count > std::ssize(offered_))
    fail("its counters do not add up");

  const std::vector<Entry> entries = fetch_top(0, count);
  std::vector<std::vector<Time>> states = fetch_states(0, entries, true);
  std::vector<Subtree> listed = list(std::numeric_limits<std::size_t>::max());
  std::vector<Inspected> inspected;
  inspected.reserve(count);
  for (int index = 0; index < count; ++index)
    inspected.push_back({std::move(listed[index].path), entries[index], std::move(states[index])});
  clear();
  return inspected;
}

}  // namespace blockshop::gpu

#include "gpu/device_pool.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>
#include <utility>

#include "gpu/listing.hpp"
#include "search/leaf.hpp"

namespace blockshop::gpu {
namespace {

/// A pair's score adds this share of the mean duration to its own, so that short stays are not left to the
/// end.
constexpr double kPadding = 0.4;

template <typename Stored, typename Wanted = Stored>
std::vector<Wanted> read_values(const char*& bytes, int count) {
  std::vector<Stored> values(count);
  std::memcpy(values.data(), bytes, count * sizeof(Stored));
  bytes += count * sizeof(Stored);
  return {values.begin(), values.end()};
}

}  // namespace

DevicePool::DevicePool(const Graph& graph, Time horizon, const Gpu& gpu, const PoolLimits& limits)
    : stream_(gpu), tables_(graph), sizing_(choose_sizing(stream_, tables_, horizon, limits)) {
  if (graph.events() > kMaxEvents) {
    fail("this shop has " + std::to_string(graph.events()) + " events, and the kernels take at most " +
         std::to_string(kMaxEvents));
  }
  const double mean_duration = static_cast<double>(std::max<Time>(graph.total_time(), 1)) / graph.stays();
  const Shop shop{.events = graph.events(),
                  .words = static_cast<int>(tables_.rivals.size()),
                  .swaps = graph.swaps(),
                  .padding = static_cast<float>(kPadding * mean_duration),
                  .rows = stream_.uploaded(tables_.rows),
                  .peers = stream_.uploaded(tables_.peers),
                  .rivals = stream_.uploaded(tables_.rivals),
                  .durations = stream_.uploaded(tables_.durations),
                  .root_heads = stream_.uploaded(tables_.root_heads),
                  .root_tails = stream_.uploaded(tables_.root_tails)};
  const Capacity capacity = sizing_.capacity;
  const int scratch_blocks = sizing_.placement == Placement::all_global ? capacity.batch : 0;
  pool_ = {.shop = shop,
           .capacity = capacity,
           .placement = sizing_.placement,
           .clock_bytes = sizing_.clock_bytes,
           .parcel_count = 0,
           .counters = stream_.allocate<Counters>(1),
           .stack = stream_.allocate<Entry>(capacity.forks),
           .forks = stream_.allocate<Fork>(capacity.forks),
           .freed_forks = stream_.allocate<int>(capacity.forks),
           .states = stream_.allocate<char>(capacity.states * state_bytes(shop, sizing_.clock_bytes)),
           .scratch = stream_.allocate<char>(scratch_blocks * times_bytes(shop, sizing_.clock_bytes)),
           .outcomes = stream_.allocate<Outcome>(capacity.batch),
           .blame = stream_.uploaded(std::vector<int>(shop.events, 0)),
           .weights = stream_.uploaded(std::vector<int>(shop.events, 1)),
           .best = stream_.allocate<Word>(shop.words),
           .parcels = stream_.allocate<Parcel>(sizing_.parcels),
           .parcel_orders = stream_.allocate<Order>(sizing_.parcel_orders)};
}

void DevicePool::send_counters() { stream_.upload(pool_.counters, &counters_, 1); }

void DevicePool::fetch_counters() {
  Counters fetched{};
  stream_.download(&fetched, pool_.counters, 1);
  const auto within = [](std::int64_t value, std::int64_t most) { return value >= 0 && value <= most; };
  // Every fork in use leads to an open node, so forks without nodes would mean that a subtree is lost.
  const bool accounted = fetched.open > 0 || fetched.forks_made == fetched.forks_freed;
  if (!within(fetched.open, pool_.capacity.forks) || !within(fetched.forks_made, pool_.capacity.forks) ||
      !within(fetched.forks_freed, fetched.forks_made) || !within(fetched.bound, counters_.bound) ||
      !within(fetched.nodes_left, counters_.nodes_left) || fetched.bottom != counters_.bottom || !accounted)
    fail("its counters do not add up");
  counters_ = fetched;
}

std::vector<Entry> DevicePool::fetch_bottom(int count) {
  std::vector<Entry> entries(count);
  const int unwrapped = std::min(count, pool_.capacity.forks - counters_.bottom);
  stream_.download(entries.data(), pool_.stack + counters_.bottom, unwrapped);
  stream_.download(entries.data() + unwrapped, pool_.stack, count - unwrapped);
  return entries;
}

void DevicePool::launch_on_parcels(Kernel kernel, const std::vector<Parcel>& parcels) {
  send_counters();
  stream_.upload(pool_.parcels, parcels.data(), parcels.size());
  pool_.parcel_count = static_cast<int>(parcels.size());
  stream_.launch({kernel, 1, sizing_.branching.threads}, pool_);
}

void DevicePool::push(std::vector<Subtree>& waiting) {
  // Half the room is kept for branching.
  const int room = std::min(spare_room(counters_, pool_.capacity) / 2, sizing_.parcel_orders);
  int count = 0;
  for (std::int64_t needed = 0; count < std::min<std::int64_t>(std::ssize(waiting), sizing_.parcels);
       ++count) {
    Path& path = waiting[waiting.size() - 1 - count].path;
    if (std::ssize(path) > 2 * tables_.pairs) {  // only by repeating itself
      std::sort(path.begin(), path.end(), [](Decision a, Decision b) {
        return std::pair(a.first, a.second) < std::pair(b.first, b.second);
      });
      path.erase(std::unique(path.begin(), path.end()), path.end());
    }
    needed += std::max<std::int64_t>(std::ssize(path), 1);
    if (needed > room && count + size() > 0) break;
  }
  if (count == 0) return;

  std::vector<Parcel> parcels;
  std::vector<Order> orders;
  for (auto subtree = waiting.end() - count; subtree != waiting.end(); ++subtree) {
    parcels.push_back(
        {subtree->bound, static_cast<int>(orders.size()), static_cast<int>(subtree->path.size())});
    for (const Decision decision : subtree->path) orders.push_back(tables_.order_of(decision));
  }
  stream_.upload(pool_.parcel_orders, orders.data(), orders.size());
  launch_on_parcels(unpacking_kernel(), parcels);
  take_forks(counters_, static_cast<int>(orders.size()));
  counters_.open += count;
  waiting.resize(waiting.size() - count);
}

Slice DevicePool::run(int rounds, Time bound, std::uint64_t max_nodes) {
  const auto allowed = static_cast<std::int64_t>(
      std::min(max_nodes, static_cast<std::uint64_t>(rounds) * pool_.capacity.batch));
  if (bound > sizing_.largest_bound) throw std::logic_error("the bound is above the horizon of a GPU's pool");
  bound = std::max<Time>(bound, 0);
  counters_.bound = bound;
  counters_.nodes_left = allowed;
  counters_.batch = next_batch(counters_, pool_.capacity);
  send_counters();
  for (int round = 0; round < std::min<std::int64_t>(rounds, allowed); ++round) {
    stream_.launch(sizing_.bounding, pool_);
    stream_.launch(sizing_.branching, pool_);
  }
  fetch_counters();
  Slice slice{.nodes = static_cast<std::uint64_t>(allowed - counters_.nodes_left)};
  if (counters_.bound < bound) slice.best = fetch_best();
  return slice;
}

Schedule DevicePool::fetch_best() {
  const std::vector<Word> after = stream_.downloaded(pool_.best, pool_.shop.words);
  const auto is_selected = [&](Decision order) {
    return tables_.has_bit(after.data(), order.first, order.second);
  };
  std::optional<Schedule> schedule;
  try {
    schedule = leaf_schedule(*tables_.graph, is_selected);
  } catch (const std::bad_optional_access&) {
    fail("its plan leaves pairs open");
  }
  if (!schedule || schedule->makespan > counters_.bound)
    fail("its plan does not have the makespan it reports");
  return std::move(*schedule);
}

std::vector<Subtree> DevicePool::take_bottom(int count) {
  std::vector<Parcel> parcels;
  int orders = 0;
  for (const Entry& entry : fetch_bottom(std::min({count, size(), sizing_.parcels}))) {
    if (entry.depth < 0 || entry.depth > sizing_.parcel_orders) fail("its stack is damaged");
    if (orders + entry.depth > sizing_.parcel_orders) break;
    parcels.push_back({entry.bound, orders, entry.depth});
    orders += entry.depth;
  }
  launch_on_parcels(packing_kernel(), parcels);
  fetch_counters();
  counters_.bottom = (counters_.bottom + pool_.parcel_count) % pool_.capacity.forks;
  counters_.open -= pool_.parcel_count;

  const std::vector<Order> packed = stream_.downloaded(pool_.parcel_orders, orders);
  std::vector<Subtree> subtrees;
  for (const Parcel& parcel : parcels) {
    Subtree& subtree = subtrees.emplace_back(Subtree{{}, parcel.bound});
    for (int i = 0; i < parcel.depth; ++i)
      subtree.path.push_back(tables_.decision_of(packed[parcel.first_order + i]));
  }
  return subtrees;
}

std::vector<Subtree> DevicePool::list(std::size_t max_decisions) {
  if (size() == 0) return {};
  const std::vector<Entry> stack = fetch_bottom(size());
  return list_subtrees(tables_, stack, stream_.downloaded(pool_.forks, counters_.forks_made), max_decisions);
}

std::vector<Inspected> DevicePool::inspect(int nodes) {
  const std::int64_t bytes = state_bytes(pool_.shop, pool_.clock_bytes);
  const auto read_times =
      pool_.clock_bytes == sizeof(int) ? read_values<int, Time> : read_values<long long, Time>;
  std::vector<Inspected> inspected;
  std::int64_t serial = counters_.next_state - nodes;
  for (const Outcome& outcome : stream_.downloaded(pool_.outcomes, nodes)) {
    Inspected& node = inspected.emplace_back(Inspected{outcome.fate, outcome.longest_path});
    const char* slot = pool_.states + serial++ % pool_.capacity.states * bytes;
    if (outcome.fate == Fate::pruned) continue;
    const std::vector<char> state = stream_.downloaded(slot, bytes);
    const char* cursor = state.data();
    node.heads = read_times(cursor, pool_.shop.events);
    node.tails = read_times(cursor, pool_.shop.events);
    node.before = read_values<Word>(cursor, pool_.shop.words);
    node.after = read_values<Word>(cursor, pool_.shop.words);
  }
  return inspected;
}

void DevicePool::clear() { counters_.open = counters_.forks_made = counters_.forks_freed = 0; }

}  // namespace blockshop::gpu

#include "gpu/sizing.hpp"

#include <algorithm>

#include "model/limits.hpp"

namespace blockshop::gpu {
namespace {

/// A head and a tail may each pass the bound by one duration before their sum is tested.
constexpr Time kLargestShortBound = std::numeric_limits<int>::max() / 4;
constexpr std::int64_t kMaxPoolBytes = std::int64_t{2} << 30;
/// A round lasts as long as its slowest block, so each multiprocessor gets more blocks than it holds at once.
constexpr int kWaves = 2;
/// A node that waits for more rounds than this is rebuilt from its path.
constexpr int kRoundsOfStates = 64;
constexpr int kMaxSpareForks = 1 << 23;
/// With its place on the stack, and in the list of freed ones.
constexpr std::int64_t kForkBytes = sizeof(Fork) + sizeof(Entry) + sizeof(int);
constexpr int kMinParcels = 64;
constexpr int kUsualDepth = 64;

/// The fewest whole warps that cover the items in the fewest passes.
int threads_for(int items, int most_threads) {
  const int warps = (items + kWarpSize - 1) / kWarpSize;
  const int most_warps = std::max(most_threads / kWarpSize, 1);
  const int passes = (warps + most_warps - 1) / most_warps;
  return (warps + passes - 1) / passes * kWarpSize;
}

int fitting(std::int64_t bytes, std::int64_t each, std::int64_t most) {
  return static_cast<int>(std::min(bytes / each, most));
}

}  // namespace

Sizing choose_sizing(Stream& stream, const Tables& tables, Time horizon, const PoolLimits& limits) {
  const Properties device = stream.properties();
  const Shop shop{.events = static_cast<int>(tables.rows.size()),
                  .words = static_cast<int>(tables.rivals.size())};
  Sizing sizing;
  const bool is_short = std::max(horizon, tables.longest_job) <= kLargestShortBound;
  sizing.clock_bytes = is_short ? sizeof(int) : sizeof(long long);
  sizing.largest_bound = is_short ? kLargestShortBound : kNoBound;

  const auto shared_limit = std::min<std::int64_t>(device.shared_bytes, limits.shared_bytes);
  const std::int64_t times = times_bytes(shop, sizing.clock_bytes);
  const std::int64_t matrices = 2 * sizeof(Word) * shop.words;
  std::int64_t shared = kMeetingBytes + times + matrices;
  if (shared > shared_limit) {
    sizing.placement = Placement::times_shared;
    shared -= matrices;
  }
  if (shared > shared_limit) {
    sizing.placement = Placement::all_global;
    shared -= times;
  }
  const int most_threads = std::min({device.block_threads, limits.block_threads, kMaxBlockThreads});
  sizing.bounding = {bounding_kernel(sizing.clock_bytes, sizing.placement), 1,
                     threads_for(shop.events, most_threads), static_cast<std::size_t>(shared)};
  const int resident = device.multiprocessors * stream.prepare(sizing.bounding);

  // The longest path that can be added holds both orders of every pair, and a dive must still fit below it.
  const int least_forks = 3 * tables.pairs + 1;
  // Half of the free memory is left to others. Beyond those forks, half is for states and half for paths.
  const auto share = static_cast<std::int64_t>(device.free_bytes / 2 / std::max(limits.sharers, 1));
  const std::int64_t half = std::clamp<std::int64_t>(share - least_forks * kForkBytes, 0, kMaxPoolBytes) / 2;
  const std::int64_t state = state_bytes(shop, sizing.clock_bytes);
  const std::int64_t per_block = sizeof(Outcome) + (sizing.placement == Placement::all_global ? times : 0);
  Capacity& capacity = sizing.capacity;
  capacity.pairs = tables.pairs;
  capacity.batch =
      std::max(1, fitting(half, 2 * state + per_block, std::min(kWaves * resident, limits.batch)));
  capacity.states =
      std::max(capacity.batch, fitting(half - capacity.batch * per_block, state,
                                       std::min(kRoundsOfStates * capacity.batch, limits.states)));
  const auto useful = std::min<std::int64_t>(
      {std::int64_t{2} * capacity.batch * (tables.pairs + 1), kMaxSpareForks, limits.spare_forks});
  capacity.forks = least_forks + fitting(half, kForkBytes, useful);

  sizing.parcels = std::max(capacity.batch, kMinParcels);
  sizing.parcel_orders = std::max(2 * tables.pairs, sizing.parcels * kUsualDepth);
  sizing.bounding.blocks = capacity.batch;
  sizing.branching = {branching_kernel(), 1,
                      threads_for(std::max(capacity.batch, shop.events / 4), most_threads), kMeetingBytes};
  return sizing;
}

}  // namespace blockshop::gpu

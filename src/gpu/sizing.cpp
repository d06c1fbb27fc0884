#include "gpu/sizing.hpp"

#include <algorithm>
#include <bit>

namespace blockshop::gpu {
namespace {

constexpr std::int64_t kMaxPoolBytes = std::int64_t{2} << 30;
/// A node with more than so many above it is rebuilt from its path.
constexpr int kMostStates = 1024;
constexpr int kFewestStates = 2 * kWarpSize;
constexpr std::int64_t kMostStateBytes = 8 << 20;
constexpr int kMostSpareForks = 4096;
/// With its position on the stack, and in the list of freed ones.
constexpr std::int64_t kForkBytes = sizeof(Fork) + sizeof(Entry) + sizeof(int);
constexpr int kUsualDepth = 64;

/// The subteams of a team see each other's results late, which costs sweeps unless there are many more jobs.
int team_for(const LaneShop& shop, Variant variant, const Properties& device, const PoolLimits& limits) {
  const int subteams = shop.is_textbook ? static_cast<int>(shop.jobs.size()) * 2 / 5 : 1;
  const int wanted = limits.team == PoolLimits::kNone || !shop.is_textbook
                         ? subteams / subteams_of(1, lane_bytes_of(variant))
                         : limits.team;
  return std::max(std::min({wanted, kMaxTeam, device.block_threads / kWarpSize}), 1);
}

std::size_t shared_bytes_of(const LaneShop& shop, Variant variant, int team) {
  const int lane_bytes = lane_bytes_of(variant);
  return meeting_bytes(team, lane_bytes) + (is_shared(variant) ? batch_bytes(shop, lane_bytes) : 0);
}

/// Of a block's weights and workspace.
std::int64_t table_bytes(const Graph& graph, const LaneShop& shop, int subteams) {
  std::int64_t bytes = 4 * (graph.arcs() + 2 * graph.events() + graph.stays());
  LaneWorkspace::make(
      shop, subteams, [&]<typename Item>(std::span<Item>& /*span*/, std::size_t size, bool is_by_lane) {
        bytes += static_cast<std::int64_t>(size * sizeof(Item)) * (is_by_lane ? kWarpSize : 1);
      });
  return bytes;
}

std::int64_t sweep_steps_of(const LaneShop& shop, int subteams) {
  std::int64_t plain = 0;
  std::int64_t ruled = 0;
  for (const LaneStay& stay : shop.stays) {
    const std::int64_t positions = shop.plain_stays[stay.choice].positions;
    const std::int64_t rivals = stay.machine == LaneStay::kNoMachine ? 0 : shop.machines[stay.machine].stays;
    const bool is_crowded = rivals > 0 && shop.machines[stay.machine].can_be_full();
    (positions > 0 ? plain : ruled) +=
        120 + (positions > 0 ? 14 * positions : rivals * (60 + (is_crowded ? 2 * rivals : 0)));
  }
  return plain / subteams + ruled;
}

}  // namespace

Variant choose_variant(Stream& stream, const Graph& graph, const LeastGaps& gaps, Time bound,
                       const PoolLimits& limits) {
  const int lane_bytes = lane_bytes_for(graph, bound);
  if (lane_bytes == 8) return Variant::global64;
  const Variant shared = lane_bytes == 2 ? Variant::shared16 : Variant::shared32;
  const LaneTables tables(graph, gaps, bound, {kWarpSize, lane_bytes});
  const Properties device = stream.properties();
  const std::size_t bytes =
      shared_bytes_of(tables.shop(), shared, team_for(tables.shop(), shared, device, limits));
  return bytes <= std::min<std::size_t>(device.shared_bytes, limits.shared_bytes) ? shared
                                                                                  : Variant::global32;
}

Sizing choose_sizing(Stream& stream, const Graph& graph, const LaneShop& shop, Variant variant,
                     const PoolLimits& limits) {
  const Properties device = stream.properties();
  const int team = team_for(shop, variant, device, limits);
  Sizing sizing{{search_kernel(variant), 1, team * kWarpSize, shared_bytes_of(shop, variant, team)}};

  sizing.sweep_steps = sweep_steps_of(shop, subteams_of(team, lane_bytes_of(variant)));

  Capacity& capacity = sizing.capacity;
  capacity.batch = std::min(kWarpSize, limits.batch);
  capacity.dive = graph.stays();
  for (const LaneMachine& machine : shop.machines)
    capacity.dive += machine.stays * machine.stays / (machine.is_parallel ? 1 : 2);
  // A path may hold both sides of every decision, and a dive must still fit below it.
  sizing.longest_path = 2 * capacity.dive;
  const int spare = std::min({kMostSpareForks, kWarpSize * capacity.dive, limits.spare_forks});
  capacity.forks = static_cast<int>(std::bit_ceil<unsigned>(sizing.longest_path + capacity.dive + 1 + spare));
  const std::int64_t state_bytes = std::int64_t{shop.rows} * lane_bytes_of(variant);
  const auto states =
      std::min<std::int64_t>({kMostStates, kMostStateBytes / state_bytes, capacity.forks, limits.states});
  capacity.states = std::max(static_cast<int>(std::bit_floor<std::uint64_t>(states)), kFewestStates);

  const auto block_bytes =
      static_cast<std::int64_t>(capacity.forks * kForkBytes + capacity.states * state_bytes +
                                table_bytes(graph, shop, subteams_of(team, lane_bytes_of(variant))) +
                                (sizing.longest_path + kWarpSize * kUsualDepth) * sizeof(Decision) +
                                (is_shared(variant) ? 0 : batch_bytes(shop, lane_bytes_of(variant))));
  // Half of the free memory is left to others.
  const auto share = static_cast<std::int64_t>(device.free_bytes / 2 / std::max(limits.sharers, 1));
  const int resident = device.multiprocessors * stream.prepare(sizing.launch);
  const auto blocks =
      std::min<std::int64_t>({std::min(share, kMaxPoolBytes) / block_bytes, resident, limits.blocks});
  sizing.launch.blocks = std::max(static_cast<int>(blocks), 1);
  sizing.host_steal_slots = sizing.launch.blocks * capacity.batch;
  sizing.host_decisions = std::max(sizing.longest_path, sizing.host_steal_slots * kUsualDepth);
  return sizing;
}

}  // namespace blockshop::gpu

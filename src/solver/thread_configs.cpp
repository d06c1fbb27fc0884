#include "solver/thread_configs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "gpu/devices.hpp"
#include "search/sequential.hpp"
#include "search/symmetry.hpp"
#include "solver/gpu_shares.hpp"
#include "support/stopwatch.hpp"

namespace blockshop {
namespace {

constexpr std::size_t kRankPoolBytes = std::size_t{1} << 30;
constexpr std::size_t kRankBeamBytes = std::size_t{800} << 20;
constexpr std::size_t kEstimatorPoolBytes = std::size_t{16} << 20;

std::function<double()> countdown(double seconds) {
  return [seconds, watch = Stopwatch()] { return seconds - watch.seconds(); };
}

std::vector<gpu::Gpu> usable_gpus(const net::Settings& settings, net::Transport& transport) {
  if (!uses_gpus(settings.device, settings.scheme)) return {};
  gpu::Inventory inventory = gpu::find_gpus();
  if (inventory.gpus.empty() && settings.device == Device::cuda)
    throw MachineError("no GPU can be used: " + inventory.why_none);
  if (inventory.is_fault) transport.tell_master(net::Warning{"no GPU can be used: " + inventory.why_none});
  return std::move(inventory.gpus);
}

auto core_evaluator_maker(const Graph& graph, Scheme scheme, std::size_t pool_bytes) {
  return [&graph, scheme, pool_bytes](Time horizon) -> std::unique_ptr<Evaluator> {
    if (scheme == Scheme::sequential) return make_sequential_evaluator(graph, pool_bytes);
    return make_lane_evaluator(
        graph, horizon, {.max_batch = scheme == Scheme::peb ? 1 : kMaxLanes, .pool_bytes = pool_bytes});
  };
}

/// For bench/paper.py, which times the branch and bound alone. Without estimates the master starts no trials.
void keep_to_the_tree(std::vector<ThreadConfig>& configs) {
  for (ThreadConfig& config : configs) {
    config.planner = nullptr;
    config.make_estimator = nullptr;
  }
}

}  // namespace

std::vector<ThreadConfig> make_thread_configs(const Graph& graph, const net::Settings& settings,
                                              const net::Host& host, net::Transport& transport) {
  const int threads = settings.threads > 0 ? settings.threads : host.cores;
  if (host.unused_cores > 0 && host.local_rank == 0 && (settings.threads == 0 || threads > host.cores))
    transport.tell_master(net::Warning{fmt::format(
        "mpirun's default binding leaves {} of this machine's cores unused; add --bind-to none to use them",
        host.unused_cores)});
  const bool has_tree = graph.arcs() <= kMaxTreeArcs;
  if (!has_tree && std::isinf(settings.seconds_left) && settings.node_limit == net::Settings::kNoNodeLimit)
    transport.tell_master(
        net::Warning{"this shop is too large for the tree search, so the run ends only if a plan meets the "
                     "one-machine bound; "
                     "stop it when the plan is good enough"});
  const std::vector<gpu::Gpu> gpus = usable_gpus(settings, transport);
  const auto make_estimator = [&graph](Time horizon) {
    return make_lane_evaluator(graph, horizon, {.pool_bytes = kEstimatorPoolBytes});
  };

  std::vector<ThreadConfig> configs;
  for (int thread = 0; thread < threads; ++thread) {
    ThreadConfig& config = configs.emplace_back();
    // Ranks may differ in their threads, so this order is the one that gives each planner its own index.
    const int index = thread * transport.ranks() + transport.rank();
    config.role =
        has_tree && settings.device != Device::cuda ? RankState::Role::core : RankState::Role::planner;
    config.planner =
        make_planner(graph, settings.seed, index, std::min(kDefaultBeamBytes, kRankBeamBytes / threads));
    config.seconds_left = countdown(settings.seconds_left);
    config.seed = settings.seed + index;
    if (!has_tree) continue;
    config.make_evaluator =
        core_evaluator_maker(graph, settings.scheme, std::min(kDefaultPoolBytes, kRankPoolBytes / threads));
    config.make_estimator = make_estimator;
    config.estimates_proof = index == 0;
    if (config.estimates_proof) config.whole_tree = whole_tree(graph);
  }
  for (const GpuShare& share : has_tree ? share_gpus(gpus, host) : std::vector<GpuShare>()) {
    ThreadConfig& config = configs.emplace_back();
    config.role = RankState::Role::gpu;
    config.make_evaluator = [&graph, share, scheme = settings.scheme](Time horizon) {
      return gpu::make_evaluator(graph, horizon, share.gpu, scheme, share.sharers);
    };
    config.make_estimator = make_estimator;
    config.gpu_is_needed = settings.device == Device::cuda;
  }
  if (has_tree && std::getenv("BLOCKSHOP_TREE_ONLY") != nullptr) keep_to_the_tree(configs);
  return configs;
}

}  // namespace blockshop

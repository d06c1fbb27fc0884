#include "solver/thread_configs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <deque>
#include <mutex>

#include "gpu/devices.hpp"
#include "search/lanes/lane_evaluator.hpp"
#include "search/line/line_evaluator.hpp"
#include "search/sequential.hpp"
#include "solver/gpu_shares.hpp"
#include "support/stopwatch.hpp"

namespace blockshop {
namespace {

constexpr std::size_t kRankPoolBytes = std::size_t{1} << 30;
constexpr std::size_t kRankBeamBytes = std::size_t{800} << 20;
constexpr std::size_t kRankTableBytes = std::size_t{512} << 20;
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

/// Makes the evaluators of a rank's cores, which share the tables of lines.
class CoreEvaluators {
 public:
  explicit CoreEvaluators(Scheme scheme) : scheme_(scheme) {}

  std::unique_ptr<Evaluator> make(const Graph& graph, Time highest_bound, std::size_t pool_bytes) {
    if (scheme_ == Scheme::sequential) return make_sequential_evaluator(graph, pool_bytes);
    if (scheme_ == Scheme::peb)
      return make_lane_evaluator(graph, highest_bound, {.max_batch = 1, .pool_bytes = pool_bytes});
    return make_estimating(graph, highest_bound, pool_bytes);
  }

  std::unique_ptr<EstimatingEvaluator> make_estimating(const Graph& graph, Time highest_bound,
                                                       std::size_t pool_bytes) {
    if (scheme_ != Scheme::pesb || !TailTable::suits(graph))
      return make_lane_evaluator(graph, highest_bound, {.pool_bytes = pool_bytes});
    return make_line_evaluator(table_for(graph));
  }

 private:
  // A table takes seconds to fill, so those of the last few cells are kept for their next turn.
  std::shared_ptr<TailTable> table_for(const Graph& graph) {
    const std::lock_guard lock(mutex_);
    for (const std::shared_ptr<TailTable>& table : tables_)
      if (&table->graph() == &graph) return table;
    tables_.push_back(std::make_shared<TailTable>(graph));
    table_bytes_ += TailTable::bytes(graph);
    for (; table_bytes_ > kRankTableBytes; tables_.pop_front())
      table_bytes_ -= TailTable::bytes(tables_.front()->graph());
    return tables_.back();
  }

  Scheme scheme_;
  std::mutex mutex_;
  std::deque<std::shared_ptr<TailTable>> tables_;
  std::size_t table_bytes_ = 0;
};

std::unique_ptr<EstimatingEvaluator> make_gpu_estimator(const Graph& graph, Time highest_bound) {
  return make_lane_evaluator(graph, highest_bound, {.pool_bytes = kEstimatorPoolBytes});
}

int cells_with_a_tree(const Cells& cells) {
  int count = 0;
  for (int cell = 0; cell < cells.size(); ++cell) count += has_tree(cells[cell]) ? 1 : 0;
  return count;
}

/// For bench/paper.py, which times the branch and bound alone. Without estimates the master starts no trials.
void keep_to_the_tree(std::vector<ThreadConfig>& configs) {
  for (ThreadConfig& config : configs) {
    config.make_planner = nullptr;
    config.make_estimator = nullptr;
  }
}

}  // namespace

std::vector<ThreadConfig> make_thread_configs(const Cells& cells, const net::Settings& settings,
                                              const net::Host& host, net::Transport& transport) {
  const int threads = settings.threads > 0 ? settings.threads : host.cores;
  if (host.unused_cores > 0 && host.local_rank == 0 && (settings.threads == 0 || threads > host.cores))
    transport.tell_master(net::Warning{fmt::format(
        "mpirun's default binding leaves {} of this machine's cores unused; add --bind-to none to use them",
        host.unused_cores)});
  const int trees = cells_with_a_tree(cells);
  if (trees < cells.size() && std::isinf(settings.seconds_left) &&
      settings.node_limit == net::Settings::kNoNodeLimit)
    transport.tell_master(net::Warning{
        fmt::format("{} is too large for the tree search, so the run {} only if a plan meets the lower "
                    "bound; stop it when the plan is good enough",
                    trees == 0 ? "this shop" : "part of this shop", trees == 0 ? "ends" : "may end")});
  const std::vector<gpu::Gpu> gpus = usable_gpus(settings, transport);
  const auto evaluators = std::make_shared<CoreEvaluators>(settings.scheme);
  const std::size_t pool_bytes = std::min(kDefaultPoolBytes, kRankPoolBytes / threads);
  const std::size_t beam_bytes = std::min(kDefaultBeamBytes, kRankBeamBytes / threads);

  std::vector<ThreadConfig> configs;
  for (int thread = 0; thread < threads; ++thread) {
    ThreadConfig& config = configs.emplace_back();
    // Ranks may differ in their threads, so this order is the one that gives each planner its own index.
    const int index = thread * transport.ranks() + transport.rank();
    config.role =
        trees > 0 && settings.device != Device::cuda ? RankState::Role::core : RankState::Role::planner;
    config.make_planner = [=, seed = settings.seed, stays = cells.whole().stays()](const Graph& graph) {
      return make_planner(graph, seed, index, beam_bytes * graph.stays() / stays);
    };
    config.seconds_left = countdown(settings.seconds_left);
    config.seed = settings.seed + index;
    config.make_evaluator = [=](const Graph& graph, Time highest_bound) {
      return evaluators->make(graph, highest_bound, pool_bytes);
    };
    config.make_estimator = [=](const Graph& graph, Time highest_bound) {
      return evaluators->make_estimating(graph, highest_bound, kEstimatorPoolBytes);
    };
    if (config.role == RankState::Role::planner) config.make_estimator = make_gpu_estimator;
    config.estimates_proof = index == 0;
  }
  for (const GpuShare& share : trees > 0 ? share_gpus(gpus, host) : std::vector<GpuShare>()) {
    ThreadConfig& config = configs.emplace_back();
    config.role = RankState::Role::gpu;
    const gpu::GpuUse use{settings.scheme, share.sharers, settings.device != Device::cuda};
    config.make_evaluator = [share, use](const Graph& graph, Time highest_bound) {
      return gpu::make_evaluator(graph, highest_bound, share.gpu, use);
    };
    config.make_estimator = make_gpu_estimator;
    config.gpu_is_needed = settings.device == Device::cuda;
  }
  if (trees == cells.size() && std::getenv("BLOCKSHOP_TREE_ONLY") != nullptr) keep_to_the_tree(configs);
  return configs;
}

}  // namespace blockshop

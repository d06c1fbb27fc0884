#include "gpu/gpu_evaluator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "gpu/audit.hpp"
#include "search/lanes/lane_evaluator.hpp"
#include "support/stopwatch.hpp"

namespace blockshop::gpu {
namespace {

constexpr Effort kSliceTarget = 10 * kMillisecond;
constexpr int kMaxTurns = 256;
/// A block that finds nothing to steal ends, and gets its next chance in the next launch.
constexpr int kTurnsWhileBlocksAreIdle = 2;
constexpr int kMaxGift = 256;

/// To compare speeds, the GPU is timed for this long, and then a core on the same nodes.
constexpr Effort kGpuRace = kSecond;
constexpr double kCoreRaceSeconds = 0.05;
constexpr std::size_t kRaceDecisions = 1 << 16;
/// The longest sweep that is given to a GPU beside the cores. A launch cannot be stopped, and the check at
/// start-up makes kMaxSweeps sweeps in one.
constexpr std::int64_t kMostSweepSteps = 2'000'000;

}  // namespace

Slice GpuEvaluator::explore(Time bound, std::uint64_t max_nodes) {
  if (empty()) return {};
  if (must_beat_a_core_ && while_busy_.effort >= kGpuRace) race_a_core(bound);
  const Stopwatch watch;
  pool_.offer(waiting_);
  const int blocks = pool_.launched_blocks();
  const int idle = blocks - pool_.busy_blocks();
  const int turns = idle > blocks / 8 ? std::min(turns_, kTurnsWhileBlocksAreIdle) : turns_;
  Slice slice = pool_.run(turns, bound, max_nodes);
  slice.effort = std::max<Effort>(static_cast<Effort>(watch.seconds() * kSecond), 1);
  turns_ = static_cast<int>(std::clamp<Effort>(pool_.turns_made() * kSliceTarget / slice.effort, 1,
                                               std::min(2 * turns, kMaxTurns)));
  if (idle <= blocks / 2) {
    while_busy_.nodes += slice.nodes * pool_.sizing().launch.blocks / blocks;
    while_busy_.effort += slice.effort;
  }
  return slice;
}

void GpuEvaluator::race_a_core(Time bound) {
  const auto core =
      make_lane_evaluator(pool_.graph(), pool_.highest_bound(), {.max_batch = pool_.sizing().capacity.batch});
  for (const Subtree& subtree : pool_.list(kRaceDecisions)) core->add(subtree);
  const Stopwatch watch;
  std::uint64_t nodes = 0;
  while (watch.seconds() < kCoreRaceSeconds && !core->empty())
    nodes += core->explore(bound, ~std::uint64_t{0}).nodes;
  const Slice own = std::exchange(while_busy_, {});
  if (core->empty()) return;
  must_beat_a_core_ = pool_.launched_blocks() < pool_.sizing().launch.blocks;
  const double core_rate = static_cast<double>(nodes) / watch.seconds();
  const double own_rate = static_cast<double>(own.nodes) * kSecond / static_cast<double>(own.effort);
  if (own_rate < core_rate)
    pool_.fail(fmt::format("it is slower than one core, at {:.0f} nodes a second against {:.0f}", own_rate,
                           core_rate));
}

std::vector<Subtree> GpuEvaluator::split() {
  const std::ptrdiff_t half = (std::ssize(waiting_) + pool_.size()) / 2;
  if (waiting_.empty()) {
    // Each block has its shallowest node on offer.
    const int share = std::clamp(pool_.launched_blocks() / 2, 1, kMaxGift);
    return pool_.withdraw(std::min(static_cast<int>(half), share));
  }
  const auto end = waiting_.begin() + std::min(half, std::ssize(waiting_));
  std::vector<Subtree> given(std::make_move_iterator(waiting_.begin()), std::make_move_iterator(end));
  waiting_.erase(waiting_.begin(), end);
  return given;
}

std::vector<Subtree> GpuEvaluator::open() {
  std::size_t decisions = 0;
  for (const Subtree& subtree : waiting_) decisions += subtree.path.size();
  std::vector<Subtree> subtrees =
      pool_.list(kMaxListedDecisions - std::min(decisions, kMaxListedDecisions / 2));
  subtrees.insert(subtrees.begin(), waiting_.begin(), waiting_.end());
  return subtrees;
}

void GpuEvaluator::clear() {
  waiting_.clear();
  pool_.clear();
}

std::unique_ptr<Evaluator> make_evaluator(const Graph& graph, Time highest_bound, const Gpu& gpu,
                                          const GpuUse& use) {
  if (use.sharers == GpuUse::kTaken)
    throw MachineError(fmt::format("GPU {} ({}) is in exclusive-process mode, and another rank has it",
                                   gpu.index, gpu.name));
  const int most = use.scheme == Scheme::pesb ? PoolLimits::kNone : 1;
  PoolLimits limits{.sharers = use.sharers, .blocks = most, .batch = most};
  if (use.provokes_steals) {
    limits.batch = 1;
    limits.nodes_per_doubling = 0;
  }
  auto evaluator = std::make_unique<GpuEvaluator>(graph, highest_bound, gpu, limits, use.must_beat_a_core);
  if (use.must_beat_a_core && evaluator->pool().sizing().sweep_steps > kMostSweepSteps)
    evaluator->pool().fail("one batch of this shop could outlast the time limit");
  AuditTally tally;
  audit(evaluator->pool(), {.bound = highest_bound, .paths = limits.batch > 1 ? kWarpSize : 4}, tally);
  return evaluator;
}

std::uint64_t compare_nodes(const Graph& graph, Time bound, const Gpu& gpu, std::uint64_t nodes) {
  constexpr int kMaxDepth = 256;
  AuditTally tally;
  std::uint64_t share = 0;
  // A limit of 0 makes any device work as it does on a shop too large for its shared memory.
  for (const int shared_bytes : {PoolLimits::kNone, 0}) {
    DevicePool pool(graph, bound, gpu, {.blocks = 1, .shared_bytes = shared_bytes});
    for (share += (nodes + 1) / 2; tally.nodes() < share;)
      audit(pool, {.bound = bound, .seed = tally.nodes(), .max_depth = kMaxDepth}, tally);
  }
  return tally.nodes();
}

}  // namespace blockshop::gpu

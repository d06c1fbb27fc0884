#include "gpu/gpu_evaluator.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "gpu/audit.hpp"
#include "support/stopwatch.hpp"

namespace blockshop::gpu {
namespace {

constexpr Effort kSliceTarget = 10 * kMillisecond;
/// Few enough launches for the driver's queue, which makes the host spin when it is full.
constexpr int kMaxRounds = 128;
constexpr int kMaxGift = 256;

/// A bound under which nodes settle and branch, whatever the horizon prunes.
Time loose_bound(const DevicePool& pool) {
  return std::min(pool.tables().graph->total_time() + 1, pool.sizing().largest_bound);
}

}  // namespace

void GpuEvaluator::add(const Subtree& subtree) {
  waiting_.push_back(subtree);
  has_news_ = true;
}

Slice GpuEvaluator::explore(Time bound, std::uint64_t max_nodes) {
  if (empty()) return {};
  const Stopwatch watch;
  if (std::exchange(has_news_, false) || pool_.size() < pool_.sizing().capacity.batch) pool_.push(waiting_);
  Slice slice = pool_.run(rounds_, bound, max_nodes);
  slice.effort = std::max<Effort>(static_cast<Effort>(watch.seconds() * kSecond), 1);

  // A slice that ran out of nodes says nothing about how long a full one would take.
  const bool was_full = pool_.size() > 0 && slice.nodes < max_nodes;
  const Effort most = std::min(was_full ? 2 * rounds_ : rounds_, kMaxRounds);
  rounds_ = static_cast<int>(std::clamp<Effort>(rounds_ * kSliceTarget / slice.effort, 1, most));
  return slice;
}

std::vector<Subtree> GpuEvaluator::split() {
  const std::ptrdiff_t half = (std::ssize(waiting_) + pool_.size()) / 2;
  if (half == 0) return {};
  if (waiting_.empty()) {
    // The stack holds about one batch for each depth, and the lowest is the largest share of the work.
    const int share = std::clamp(pool_.sizing().capacity.batch / 2, 1, kMaxGift);
    return pool_.take_bottom(std::min(static_cast<int>(half), share));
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
  subtrees.insert(has_news_ ? subtrees.end() : subtrees.begin(), waiting_.begin(), waiting_.end());
  return subtrees;
}

void GpuEvaluator::clear() {
  waiting_.clear();
  pool_.clear();
}

std::unique_ptr<Evaluator> make_evaluator(const Graph& graph, Time horizon, const Gpu& gpu, Scheme scheme,
                                          int sharers) {
  auto evaluator = std::make_unique<GpuEvaluator>(
      graph, horizon, gpu,
      PoolLimits{.sharers = sharers, .batch = scheme == Scheme::pesb ? PoolLimits::kNone : 1});
  DevicePool& pool = evaluator->pool();
  AuditTally tally;
  for (const Time bound : {std::min(horizon, loose_bound(pool)), loose_bound(pool)})
    audit(pool, {.bound = bound, .seed = tally.nodes()}, tally);
  return evaluator;
}

std::uint64_t compare_nodes(const Graph& graph, Time bound, const Gpu& gpu, std::uint64_t nodes) {
  constexpr int kBatch = 64;
  AuditTally tally;
  // The last two make a device of any size work as it does on a shop too large for its shared memory.
  const int times_only =
      kMeetingBytes + static_cast<int>(times_bytes({.events = graph.events()}, sizeof(int)));
  const int shared_limits[] = {PoolLimits::kNone, times_only, 0};
  std::uint64_t share = 0;
  for (const int shared_bytes : shared_limits) {
    DevicePool pool(graph, bound, gpu, {.batch = kBatch, .shared_bytes = shared_bytes});
    for (share += nodes / std::size(shared_limits) + 1; tally.nodes() < share;) {
      audit(pool,
            {.bound = bound,
             .seed = tally.nodes(),
             .paths = 8,
             .max_depth = 256,
             .rounds = 8,
             .max_batch = kBatch},
            tally);
    }
  }
  return tally.nodes();
}

}  // namespace blockshop::gpu

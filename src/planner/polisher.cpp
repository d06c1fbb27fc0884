#include "planner/polisher.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <numeric>
#include <utility>

#include "model/timing/timer.hpp"

namespace blockshop::planner {
namespace {

constexpr std::size_t kPoolBytes = std::size_t{16} << 20;
constexpr Effort kEffortPerDecision = 30;

// The factors by which the freed part of a plan grows and shrinks. They balance when three searches in four
// finish.
constexpr double kGrowth = 1.03;
constexpr double kShrinkage = 0.915;

/// What a plan has decided, but for the stays and pairs that are free. On parallel units, that is who hands
/// over to whom.
Path kept_decisions(const Graph& graph, const Schedule& plan, const std::function<bool(int, int)>& is_free) {
  Path path;
  for (const std::vector<int>& order : plan.orders) {
    for (auto first = order.begin(); first != order.end(); ++first) {
      const int machine = graph.stay(*first).machine;
      if (machine == graph.unlimited_store()) continue;
      for (auto second = first + 1; second != order.end(); ++second) {
        if (graph.stay(*first).job == graph.stay(*second).job) continue;
        if (!graph.is_parallel(machine)) {
          if (!is_free(*first, *second)) path.push_back({*first, *second});
        } else if (!is_free(*first, *first) && !is_free(*second, *second) &&
                   shortfall(order_lag(graph, *first, *second), plan.times) <= 0) {
          path.push_back({*first, *second, Decision::kHandover});
        }
      }
    }
  }
  if (!graph.has(GraphFeature::kOptions)) return path;
  Timer timer(graph);
  timer.run(plan.orders);
  for (int choice = 0; choice < graph.choices(); ++choice)
    if (const int stay = timer.taken(choice); graph.is_optional(stay) && !is_free(stay, stay))
      // With swaps, the tree knows a wait of no length only as going straight on.
      if (least_length(graph, stay) <= plan.times[graph.leave(stay)] - plan.times[graph.start(stay)])
        path.push_back({stay, stay, Decision::kTake});
  return path;
}

}  // namespace

Polisher::Polisher(const Graph& graph, Time highest_bound)
    : graph_(graph), tree_(make_lane_evaluator(graph, highest_bound, {.pool_bytes = kPoolBytes})) {}

void Polisher::begin(const Schedule& plan, Effort allowance, std::mt19937_64& random) {
  kind_ = static_cast<Kind>(random() % kKinds);
  const double size = sizes_[kind_];
  std::uniform_real_distribution<double> uniform;

  const double length = kind_ == kJobs ? 1 : size;
  const double from = std::clamp(uniform(random) * (1 - length / 2) - length / 4, 0.0, 1 - length);
  const auto is_in_window = [&](int stay) {
    const auto makespan = static_cast<double>(plan.makespan);
    return static_cast<double>(plan.times[graph_.leave(stay)]) >= from * makespan &&
           static_cast<double>(plan.times[graph_.start(stay)]) <= (from + length) * makespan;
  };
  std::vector<int> ranks(graph_.jobs());
  std::iota(ranks.begin(), ranks.end(), 0);
  std::shuffle(ranks.begin(), ranks.end(), random);
  const double free_jobs = (kind_ == kWindow ? 1
                            : kind_ == kJobs ? size
                                             : size / 2) *
                               graph_.jobs() -
                           uniform(random);
  const auto is_of_free_job = [&](int stay) { return ranks[graph_.stay(stay).job] <= free_jobs; };

  const auto is_free = [&](int first, int second) {
    return is_in_window(first) && is_in_window(second) && (is_of_free_job(first) || is_of_free_job(second));
  };
  tree_->clear();
  tree_->add({kept_decisions(graph_, plan, is_free)});
  allowance_ = allowance;
  unreported_ = kEffortPerDecision * graph_.arcs();
}

Slice Polisher::advance(Time bound) {
  Slice slice = tree_->explore(bound, std::numeric_limits<std::uint64_t>::max());
  slice.effort += std::exchange(unreported_, 0);
  allowance_ -= slice.effort;
  if (tree_->empty()) {
    sizes_[kind_] = std::min(1.0, sizes_[kind_] * kGrowth);
  } else if (allowance_ <= 0 && !slice.best) {
    sizes_[kind_] *= kShrinkage;
    tree_->clear();
  }
  return slice;
}

}  // namespace blockshop::planner

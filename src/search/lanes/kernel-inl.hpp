// PESB on vector lanes. Included once per target.
#if defined(BLOCKSHOP_LANE_KERNEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_KERNEL_INL
#undef BLOCKSHOP_LANE_KERNEL_INL
#else
#define BLOCKSHOP_LANE_KERNEL_INL
#endif

#include "search/lanes/choose-inl.hpp"
#include "search/lanes/cycles-inl.hpp"
#include "search/lanes/edges-inl.hpp"
#include "search/lanes/gather-inl.hpp"
#include "search/lanes/pools-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

template <typename T>
class Kernel final : public LaneKernel {
  using V = Vector<T>;

 public:
  Kernel(const Graph& graph, const LeastGaps& gaps, Time horizon)
      : graph_(graph),
        sweeper_(sweeper_for<T>(graph)),
        layout_(graph, sweeper_.group),
        rules_(layout_, gaps, horizon),
        rule_sweeper_(layout_, rules_),
        pools_(layout_, rules_),
        edge_finder_(layout_),
        cycle_finder_(layout_),
        scratch_(allocate_rows<T>(layout_.groups() * layout_.group() + graph.events())),
        scored_(graph.jobs()) {
    for (int operation = 0; operation < graph.operations(); ++operation) {
      const int stay = graph.fixed_stay(operation);
      visit_by_operation_.emplace_back();
      if (stay == Graph::kNone) continue;
      const Visit<T> visit = visit_of<T>(layout_, stay);
      if (rules_.is_plain(operation)) visit_by_operation_.back() = visit;
      if (orders_all_pairs(graph, graph.stay(stay).machine))
        scored_[graph.stay(stay).job].push_back({stay, visit});
    }
  }

  int lanes() const override { return kLanes<T>; }
  const LaneLayout& layout() const override { return layout_; }
  const LaneRules& rules() const override { return rules_; }

  void set_order(std::span<const int> operations) override {
    if (!graph_.swaps()) cycle_finder_.set_order(operations);
    visits_.clear();
    stretches_.assign(1, {});
    for (const int operation : operations) {
      if (visit_by_operation_[operation]) {
        visits_.push_back(*visit_by_operation_[operation]);
        ++stretches_.back().visits;
      } else {
        stretches_.back().ruled = operation;
        stretches_.push_back({visits_.size()});
      }
    }
  }

  void gather(std::span<const LaneSource> sources, std::byte* block) override {
    gather_lanes<T>(sources, layout_.rows(), block);
  }

  LaneSweep sweep(std::byte* block, Time bound, Time tolerance) override {
    T* rows = reinterpret_cast<T*>(block);
    SweepTotals<T> totals{all<T>(0), all<T>(0)};
    for (const auto [first, visits, ruled] : stretches_) {
      if (visits > 0) sweeper_.heads(rows, std::span(visits_).subspan(first, visits), bound, totals);
      if (ruled != Graph::kNone) rule_sweeper_.template visit<true>(rows, ruled, tolerance, totals);
    }
    pools_.follow_full_sets(rows, totals);
    for (auto stretch = stretches_.rbegin(); stretch != stretches_.rend(); ++stretch) {
      const auto [first, visits, ruled] = *stretch;
      if (ruled != Graph::kNone) rule_sweeper_.template visit<false>(rows, ruled, tolerance, totals);
      if (visits > 0) sweeper_.tails(rows, std::span(visits_).subspan(first, visits), totals);
    }
    return {bits_of<T>(hn::Gt(totals.longest, all<T>(bound - 1))), nonzero<T>(totals.rise),
            bits_of<T>(hn::Gt(totals.rise, all<T>(tolerance)))};
  }

  LaneSweep find_edges(std::byte* block, int machine, Time bound) override {
    if (graph_.is_pool(machine)) return {pools_.find_overload(reinterpret_cast<T*>(block), machine), 0};
    return edge_finder_.run(reinterpret_cast<T*>(block), machine, bound);
  }

  void imply(std::byte* block, std::span<const LaneImplication> rules) override {
    T* rows = reinterpret_cast<T*>(block);
    for (const auto [from_row, to_row, mask] : rules)
      store(hn::OrAnd(load(rows, to_row), load(rows, from_row), low_bits<T>(mask)), rows, to_row);
  }

  LaneSweep find_swaps(const std::byte* block, LaneMask lanes, int most_passes) override {
    return cycle_finder_.run(reinterpret_cast<const T*>(block), lanes, most_passes);
  }

  void blame(const std::byte* block, LaneMask lanes, std::span<int> by_event) override {
    const T* rows = reinterpret_cast<const T*>(block);
    T* paths = scratch_.get();
    V longest = all<T>(0);
    for (int event = 0; event < std::ssize(by_event); ++event) {
      const V path = add_times<T>(load(rows, layout_.head_row(event)), load(rows, layout_.tail_row(event)));
      store(path, paths, event);
      longest = hn::Max(longest, path);
    }
    for (int event = 0; event < std::ssize(by_event); ++event)
      by_event[event] +=
          static_cast<int>(hwy::PopCount(bits_of<T>(hn::Eq(load(paths, event), longest)) & lanes));
  }

  void choose(const std::byte* block, Time bound, const BranchWeights& weights,
              std::span<LaneChoice> choices) override {
    const T* rows = reinterpret_cast<const T*>(block);
    HWY_ALIGN T longest[kLanes<T>];
    store(write_terms<T>(layout_, rows, weights, scored_, bound, scratch_.get()), longest);
    for (int lane = 0; lane < std::ssize(choices); ++lane) choices[lane].value = longest[lane];
    choose_pairs(layout_, rows, scratch_.get(), weights.table().data(), choices);
  }

 private:
  /// Plain operations in a row, and the other one that follows them.
  struct Stretch {
    std::size_t first = 0;
    std::size_t visits = 0;
    int ruled = Graph::kNone;
  };

  const Graph& graph_;
  Sweeper<T> sweeper_;
  LaneLayout layout_;
  LaneRules rules_;
  RuleSweeper<T> rule_sweeper_;
  PoolPropagator<T> pools_;
  EdgeFinder<T> edge_finder_;
  CycleFinder<T> cycle_finder_;
  Rows<T> scratch_;
  std::vector<std::vector<ScoredStay<T>>> scored_;           // by job
  std::vector<std::optional<Visit<T>>> visit_by_operation_;  // if it is plain
  std::vector<Visit<T>> visits_;                             // in the order of set_order()
  std::vector<Stretch> stretches_;
};

inline std::unique_ptr<LaneKernel> make_kernel(const Graph& graph, const LeastGaps& gaps, Time horizon,
                                               int lane_bytes) {
  if (lane_bytes == 2) return std::make_unique<Kernel<std::int16_t>>(graph, gaps, horizon);
  if (lane_bytes == 4) return std::make_unique<Kernel<std::int32_t>>(graph, gaps, horizon);
  return std::make_unique<Kernel<std::int64_t>>(graph, gaps, horizon);
}

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

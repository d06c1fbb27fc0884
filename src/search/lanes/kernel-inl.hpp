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
#include "search/lanes/sweep-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

template <typename T>
class Kernel final : public LaneKernel {
  using V = Vector<T>;

 public:
  explicit Kernel(const Graph& graph)
      : graph_(graph),
        sweeper_(sweeper_for<T>(graph)),
        layout_(graph, sweeper_.group),
        edge_finder_(layout_),
        cycle_finder_(layout_),
        scratch_(allocate_rows<T>(layout_.groups() * (layout_.group() + 1) + graph.jobs())) {
    for (int stay = 0; stay < graph.stays(); ++stay) visit_by_stay_.push_back(visit_of<T>(layout_, stay));
  }

  int lanes() const override { return kLanes<T>; }
  const LaneLayout& layout() const override { return layout_; }

  void set_order(std::span<const int> stays) override {
    if (!graph_.swaps()) cycle_finder_.set_order(stays);
    visits_.clear();
    for (const int stay : stays) visits_.push_back(visit_by_stay_[stay]);
  }

  void gather(std::span<const LaneSource> sources, std::byte* block) override {
    gather_lanes<T>(sources, layout_.rows(), block);
  }

  LaneSweep sweep(std::byte* block, Time bound, Time tolerance) override {
    return sweeper_.sweep(reinterpret_cast<T*>(block), visits_, bound, tolerance);
  }

  LaneSweep find_edges(std::byte* block, int machine, Time bound) override {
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
    store(write_terms<T>(layout_, rows, weights, visit_by_stay_, bound, scratch_.get()), longest);
    for (int lane = 0; lane < std::ssize(choices); ++lane) choices[lane].longest_path = longest[lane];
    choose_pairs(layout_, rows, scratch_.get(), weights.table().data(), choices);
  }

 private:
  const Graph& graph_;
  Sweeper<T> sweeper_;
  LaneLayout layout_;
  EdgeFinder<T> edge_finder_;
  CycleFinder<T> cycle_finder_;
  Rows<T> scratch_;
  std::vector<Visit<T>> visit_by_stay_;
  std::vector<Visit<T>> visits_;  // in the order of set_order()
};

inline std::unique_ptr<LaneKernel> make_kernel(const Graph& graph, int lane_bytes) {
  if (lane_bytes == 2) return std::make_unique<Kernel<std::int16_t>>(graph);
  if (lane_bytes == 4) return std::make_unique<Kernel<std::int32_t>>(graph);
  return std::make_unique<Kernel<std::int64_t>>(graph);
}

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

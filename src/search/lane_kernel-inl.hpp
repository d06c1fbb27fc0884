// PESB on vector lanes. Included once per target.
#if defined(BLOCKSHOP_LANE_KERNEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_KERNEL_INL
#undef BLOCKSHOP_LANE_KERNEL_INL
#else
#define BLOCKSHOP_LANE_KERNEL_INL
#endif

#include "search/lane_choose-inl.hpp"
#include "search/lane_edges-inl.hpp"
#include "search/lane_gather-inl.hpp"
#include "search/lane_sweep-inl.hpp"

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
        scratch_(allocate_rows<T>(layout_.groups() * (layout_.group() + 1) + graph.jobs())) {
    for (int stay = 0; stay < graph.stays(); ++stay) visit_by_stay_.push_back(visit_of<T>(layout_, stay));
  }

  int lanes() const override { return kLanes<T>; }
  const LaneLayout& layout() const override { return layout_; }

  void set_order(std::span<const int> stays) override {
    order_.assign(stays.begin(), stays.end());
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

  // Peels off the stays whose start waits for nothing. What is left lies on or behind a cycle.
  LaneSweep cyclic(const std::byte* block, LaneMask lanes, int most_passes) override {
    const T* rows = reinterpret_cast<const T*>(block);
    T* left = scratch_.get();                        // by stay: all ones until it is peeled
    T* holding = left + graph_.stays() * kLanes<T>;  // by group: a bit per stay that has not left its machine
    for (int row = 0; row < graph_.stays() + layout_.groups(); ++row) store(all<T>(-1), left, row);
    const auto vacate = [&](int stay, const T* unless) HWY_ATTR {
      const Visit<T>& visit = visit_by_stay_[stay];
      const int group = first_group(stay) + visit.own_group;
      store(hn::AndNot(hn::AndNot(load(unless), visit.own_bit.spread()), load(holding, group)), holding,
            group);
    };
    for (int pass = 1;; ++pass) {
      V any_left = all<T>(0);
      V peeled = all<T>(0);
      for (const int stay : order_) {
        const Visit<T>& visit = visit_by_stay_[stay];
        const bool is_first = graph_.is_first(stay);
        V waits = is_first ? all<T>(0) : load(left, stay - 1);
        for (int group = 0; group * layout_.group() < visit.places; ++group)
          waits = hn::OrAnd(waits, load(rows + visit.own_before, group * visit.places),
                            load(holding, first_group(stay) + group));
        const V remains = hn::VecFromMask(Tag<T>(), hn::Ne(waits, all<T>(0)));
        peeled = hn::Or(peeled, hn::Xor(remains, load(left, stay)));
        any_left = hn::Or(any_left, remains);
        store(remains, left, stay);
        if (!is_first) vacate(stay - 1, left + stay * kLanes<T>);
        if (graph_.is_last(stay)) vacate(stay, left + stay * kLanes<T>);
      }
      lanes &= nonzero<T>(any_left);
      const LaneMask undecided = lanes & nonzero<T>(peeled);
      if (undecided == 0 || pass == most_passes) return {lanes & ~undecided, undecided};
    }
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
  int first_group(int stay) const { return layout_.machines()[graph_.stay(stay).machine].first_group; }

  const Graph& graph_;
  Sweeper<T> sweeper_;
  LaneLayout layout_;
  EdgeFinder<T> edge_finder_;
  Rows<T> scratch_;
  std::vector<Visit<T>> visit_by_stay_;
  std::vector<int> order_;
  std::vector<Visit<T>> visits_;  // in that order
};

inline std::unique_ptr<LaneKernel> make_kernel(const Graph& graph, int lane_bytes) {
  if (lane_bytes == 2) return std::make_unique<Kernel<std::int16_t>>(graph);
  if (lane_bytes == 4) return std::make_unique<Kernel<std::int32_t>>(graph);
  return std::make_unique<Kernel<std::int64_t>>(graph);
}

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

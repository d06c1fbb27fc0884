// PESB on vector lanes. Included once per target.
#if defined(BLOCKSHOP_LANE_KERNEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_KERNEL_INL
#undef BLOCKSHOP_LANE_KERNEL_INL
#else
#define BLOCKSHOP_LANE_KERNEL_INL
#endif

#include "search/lane_choose-inl.hpp"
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
        scratch_(hwy::AllocateAligned<T>((graph.stays() + layout_.groups()) * kLanes<T>)) {
    if (!scratch_) throw std::bad_alloc();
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

  LaneSweep sweep(std::byte* block, Time bound) override {
    return sweeper_.sweep(reinterpret_cast<T*>(block), visits_, bound);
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
      const Visit& visit = visit_by_stay_[stay];
      const int group = first_group(stay) + visit.own_group;
      store(hn::AndNot(hn::AndNot(load(unless), all<T>(visit.own_bit)), load(holding, group)), holding,
            group);
    };
    for (int pass = 1;; ++pass) {
      V any_left = all<T>(0);
      V peeled = all<T>(0);
      for (const int stay : order_) {
        const Visit& visit = visit_by_stay_[stay];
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

  void blame(const std::byte* block, LaneMask lanes, std::span<float> by_event) override {
    const T* rows = reinterpret_cast<const T*>(block);
    const auto path = [&](int event) HWY_ATTR {
      return hn::Add(load(rows, layout_.head_row(event)), load(rows, layout_.tail_row(event)));
    };
    V longest = all<T>(0);
    for (int event = 0; event < std::ssize(by_event); ++event) longest = hn::Max(longest, path(event));
    for (int event = 0; event < std::ssize(by_event); ++event) {
      const int count = static_cast<int>(hwy::PopCount(bits_of<T>(hn::Eq(path(event), longest)) & lanes));
      by_event[event] += static_cast<float>(count);
    }
  }

  void choose(const std::byte* block, Time bound, const std::uint32_t* weights,
              std::span<LaneChoice> choices) override {
    choose_pairs(layout_, reinterpret_cast<const T*>(block), bound, weights, scratch_.get(), choices);
  }

 private:
  int first_group(int stay) const { return layout_.machines()[graph_.stay(stay).machine].first_group; }

  const Graph& graph_;
  Sweeper<T> sweeper_;
  LaneLayout layout_;
  hwy::AlignedFreeUniquePtr<T[]> scratch_;
  std::vector<Visit> visit_by_stay_;
  std::vector<int> order_;
  std::vector<Visit> visits_;  // in that order
};

inline std::unique_ptr<LaneKernel> make_kernel(const Graph& graph, int lane_bytes) {
  if (lane_bytes == 2) return std::make_unique<Kernel<std::int16_t>>(graph);
  if (lane_bytes == 4) return std::make_unique<Kernel<std::int32_t>>(graph);
  return std::make_unique<Kernel<std::int64_t>>(graph);
}

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

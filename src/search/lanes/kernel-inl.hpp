// The bounding, compiled for one instruction set and lane width. Included once per target.
#if defined(BLOCKSHOP_LANE_KERNEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_KERNEL_INL
#undef BLOCKSHOP_LANE_KERNEL_INL
#else
#define BLOCKSHOP_LANE_KERNEL_INL
#endif

#include "search/lanes/gather-inl.hpp"
#include "search/lanes/team-inl.hpp"
// The layer comes first.
#include "search/bounding/bounder-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

template <typename T>
class Kernel final : public LaneKernel {
 public:
  explicit Kernel(const LaneShop& shop)
      : shop_(shop), scratch_(hwy::AllocateAligned<T>(shop.scratch_rows * kLanes<T>)) {
    if (!scratch_) throw std::bad_alloc();
    workspace_ = LaneWorkspace::make(shop, subteams<T>(),
                                     [&]<typename Item>(std::span<Item>& span, std::size_t size, bool) {
                                       const std::shared_ptr<Item[]> items(new Item[size]());
                                       memory_.push_back(items);
                                       span = {items.get(), size};
                                     });
    std::iota(workspace_.order.begin(), workspace_.order.end(), 0);
  }

  void gather(std::span<const LaneSource> sources, std::byte* block) override {
    gather_lanes<T>(sources, shop_.rows, block);
  }

  void renew_order(std::byte* block, int lane) override {
    follow_time(shop_, workspace_, node_in(reinterpret_cast<T*>(block), lane));
  }

  Settled settle(std::byte* block, const Settling& goal, const WeightTables& weights) override {
    return bounder(block, weights).settle(goal);
  }

  LaneSweep find_edges(std::byte* block, int machine, Time bound) override {
    return bounder(block, {}).find_edges(shop_.machines[machine], bound);
  }

  LaneMask choose(std::byte* block, Time bound, const Settled& lanes, const WeightTables& weights,
                  std::span<Branching> branchings) override {
    return bounder(block, weights).choose(bound, lanes, [&](int lane) { return &branchings[lane]; });
  }

 private:
  Bounder<T> bounder(std::byte* block, const WeightTables& weights) const {
    return {shop_, workspace_, weights, reinterpret_cast<T*>(block), scratch_.get()};
  }

  LaneShop shop_;
  hwy::AlignedFreeUniquePtr<T[]> scratch_;
  std::vector<std::shared_ptr<void>> memory_;  // of the workspace
  LaneWorkspace workspace_;
};

template <typename T>
std::unique_ptr<LaneKernel> make_kernel(const LaneShop& shop) {
  return std::make_unique<Kernel<T>>(shop);
}

inline LaneTarget describe_target(int lane_bytes) {
  if (lane_bytes == 2) return {kLanes<std::int16_t>, make_kernel<std::int16_t>};
  if (lane_bytes == 4) return {kLanes<std::int32_t>, make_kernel<std::int32_t>};
  return {kLanes<std::int64_t>, make_kernel<std::int64_t>};
}

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

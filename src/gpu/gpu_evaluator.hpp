#pragma once

#include <vector>

#include "gpu/device_pool.hpp"

namespace blockshop::gpu {

/// The PESB scheme on a GPU, or PEB if the limits allow one block and a batch of one node.
class GpuEvaluator final : public Evaluator {
 public:
  GpuEvaluator(const Graph& graph, Time highest_bound, const Gpu& gpu, const PoolLimits& limits,
               bool must_beat_a_core = false)
      : pool_(graph, highest_bound, gpu, limits), must_beat_a_core_(must_beat_a_core) {}

  void add(const Subtree& subtree) override { waiting_.push_back(subtree); }
  Slice explore(Time bound, std::uint64_t max_nodes) override;
  std::vector<Subtree> split() override;
  std::vector<Subtree> open() override;
  bool empty() const override { return waiting_.empty() && pool_.size() == 0; }
  void clear() override;

  DevicePool& pool() { return pool_; }

 private:
  void race_a_core(Time bound);

  DevicePool pool_;
  bool must_beat_a_core_;
  std::vector<Subtree> waiting_;  // added, and not yet on the device
  int turns_ = 1;
  Slice while_busy_;  // totals of launches with most blocks busy, with nodes scaled up to all blocks
};

}  // namespace blockshop::gpu

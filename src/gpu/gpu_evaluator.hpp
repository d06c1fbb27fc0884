#pragma once

#include <vector>

#include "gpu/device_pool.hpp"

namespace blockshop::gpu {

/// PESB, or PEB if the batch is limited to one. What it finds does not depend on how the rounds fall into
/// calls of explore(), which is the one thing that the clock decides.
class GpuEvaluator final : public Evaluator {
 public:
  GpuEvaluator(const Graph& graph, Time horizon, const Gpu& gpu, const PoolLimits& limits)
      : pool_(graph, horizon, gpu, limits) {}

  void add(const Subtree& subtree) override;
  Slice explore(Time bound, std::uint64_t max_nodes) override;
  std::vector<Subtree> split() override;
  std::vector<Subtree> open() override;
  bool empty() const override { return waiting_.empty() && pool_.size() == 0; }
  void clear() override;

  DevicePool& pool() { return pool_; }

 private:
  DevicePool pool_;
  std::vector<Subtree> waiting_;  // added, and not yet on the device
  bool has_news_ = false;         // whether any were added since the last explore()
  int rounds_ = 1;
};

}  // namespace blockshop::gpu

#pragma once

#include "planner/beam/network.hpp"
#include "planner/dispatch/shop.hpp"

namespace blockshop::dispatch {

/// The network that bench/tuning trained on generated shops with rules. There is one for the makespan, and
/// one for sums.
const beam::Network& trained_network(const Shop& shop);

/// Tells the network what kind of shop it is, and how far a search has come.
class Stages {
 public:
  explicit Stages(const Shop& shop);

  beam::Stage at(int steps_left) const;

 private:
  beam::Stage fixed_{};
  float units_;
  float steps_per_job_;
  float late_share_ = 0;
};

}  // namespace blockshop::dispatch

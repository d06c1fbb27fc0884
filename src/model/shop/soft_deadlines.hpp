#pragma once

#include <utility>

#include "blockshop/instance.hpp"

namespace blockshop {

/// The shop with each deadline as a due date of weight 1, and no other due dates. Its tardiness is the sum of
/// the times by which a plan misses the deadlines.
inline Instance with_soft_deadlines(const Instance& instance) {
  Shop shop = instance.shop();
  for (Job& job : shop.jobs) {
    job.due = std::exchange(job.deadline, std::nullopt);
    job.weight = 1;
  }
  return Instance(std::move(shop));
}

}  // namespace blockshop

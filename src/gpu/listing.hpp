#pragma once

#include <vector>

#include "gpu/tables.hpp"

namespace blockshop::gpu {

/// The subtrees of a copy of the device's stack, in its order. If they hold more than `max_decisions`, all
/// are cut at the greatest depth that fits. Throws MachineError if the copy is not sound.
std::vector<Subtree> list_subtrees(const Tables& tables, const std::vector<Entry>& stack,
                                   const std::vector<Fork>& forks, std::size_t max_decisions);

}  // namespace blockshop::gpu

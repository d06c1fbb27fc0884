#pragma once

#include "model/graph/graph.hpp"
#include "model/graph/subtree.hpp"

namespace blockshop {

/// Where proofs and trials start. Equal jobs can trade places in any plan, so they enter the shop in the
/// order of their numbers: for every plan, this subtree holds one of the same value.
Subtree whole_tree(const Graph& graph);

}  // namespace blockshop

#pragma once

#include <memory>

#include "search/evaluator.hpp"
#include "search/line/tail_table.hpp"

namespace blockshop {

/// The tree of a line, where one order of jobs holds on all machines. A node is the start of that order, its
/// children add a job each, and the table bounds them. It takes and gives the same subtrees as any evaluator.
std::unique_ptr<EstimatingEvaluator> make_line_evaluator(std::shared_ptr<TailTable> table);

}  // namespace blockshop

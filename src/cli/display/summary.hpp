#pragma once

#include <string>
#include <vector>

#include "blockshop/solve.hpp"

namespace blockshop::cli {

/// One line on what is about to be solved.
std::string describe_run(const Instance& instance, const Options& options);

/// `columns` says which column was taken for what, in a line for each table.
std::string summarize(const Instance& instance, const Result& result,
                      const std::vector<std::string>& columns);

/// Why a result has no plan, and what may help.
std::string explain_no_plan(const Instance& instance, const Result& result, bool is_replanning);

/// A line for each operation, under headings.
std::string tabulate(const Instance& instance, const Plan& plan);

}  // namespace blockshop::cli

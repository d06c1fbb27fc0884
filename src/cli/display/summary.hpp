#pragma once

#include <string>

#include "blockshop/solve.hpp"

namespace blockshop::cli {

/// One line on what is about to be solved.
std::string describe_run(const Instance& instance, const Options& options);

std::string summarize(const Instance& instance, const Result& result);

/// A line for each operation, under headings.
std::string tabulate(const Instance& instance, const Plan& plan);

}  // namespace blockshop::cli

#pragma once

#include <functional>

namespace blockshop::cli {

/// Runs a command, and returns the exit status.
using Invocation = std::function<int()>;

/// Prints nothing itself: help is an invocation too. Throws InputError.
Invocation parse_arguments(int argc, const char* const* argv);

}  // namespace blockshop::cli

#pragma once

#include <functional>

namespace blockshop::cli {

/// Runs a command, and returns the exit status.
using Invocation = std::function<int()>;

/// Prints nothing: for --help and --version it returns an invocation that prints. Throws InputError.
Invocation parse_arguments(int argc, const char* const* argv);

}  // namespace blockshop::cli

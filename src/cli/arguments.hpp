#pragma once

#include <functional>

namespace blockshop::cli {

struct Invocation {
  std::function<int()> run;  ///< Returns the exit status.
  bool on_every_rank = false;
};

/// Prints nothing itself: help is an invocation too. Throws InputError.
Invocation parse_arguments(int argc, const char* const* argv);

}  // namespace blockshop::cli

#include "cli/command_line.hpp"

#include <algorithm>
#include <string_view>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/signals.hpp"

namespace blockshop::cli {
namespace {

bool asks_for_joint_solve(const std::vector<std::string_view>& words) {
  return words.size() > 1 && words[1] == "solve" && std::ranges::count(words, "--alone") == 0;
}

}  // namespace

// Under a launcher each task may have a command of its own, so each task reports its own errors.
int run_command_line(int argc, const char* const* argv) {
  survive_signals();
  Invocation invocation;
  const int status = report_failures([&] {
    invocation = parse_arguments(argc, argv);
    return kExitSuccess;
  });
  if (status == kExitSuccess) return report_failures(invocation);
  if (asks_for_joint_solve({argv, argv + argc})) report_failures(call_off_solve);
  return status;
}

}  // namespace blockshop::cli

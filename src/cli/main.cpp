#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/signals.hpp"

// Under a launcher each task may have a command of its own, so each one answers and complains for itself.
int main(int argc, char** argv) {
  using namespace blockshop::cli;
  survive_signals();
  return report_failures([&] { return parse_arguments(argc, argv)(); });
}
